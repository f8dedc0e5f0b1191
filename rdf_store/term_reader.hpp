#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "rdf_store/snapshot.hpp"

namespace pathfinder::rdf_store {

/// Turns ids into text (term.hpp) and back. Cheap to make; for one thread.
///
/// Text comes from a cache that all readers share, and a hit takes no lock and makes no copy. The
/// text of a blank node is `_:b` and its id.
class TermReader {
 public:
  explicit TermReader(const Snapshot& snapshot);
  TermReader(TermReader&&) noexcept;
  ~TermReader();

  /// Needs an inline id or one of the snapshot's dictionary. Valid until the next call.
  [[nodiscard]] std::string_view text(TermId id);

  /// Sets `out[i]` to the text of `ids[i]`, all valid until the next call. Much the quicker way,
  /// as the waits for memory overlap; a few hundred ids a call are enough.
  void texts(std::span<const TermId> ids, std::span<std::string_view> out);

  /// As Snapshot::find. Quickest when called in the order of `term_hash`.
  [[nodiscard]] std::optional<TermId> find(std::string_view text);

  /// The triple term with these parts, if the store has it. Takes any ids, and leaves texts valid.
  /// Quickest in ascending order, as is `parts`.
  [[nodiscard]] std::optional<TermId> find_triple(const TripleIds& parts);

  /// Needs a triple term of the snapshot. Leaves texts valid.
  [[nodiscard]] TripleIds parts(TermId triple);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
