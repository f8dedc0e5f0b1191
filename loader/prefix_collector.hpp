#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/reader.hpp"
#include "rdf_store/prefix_map.hpp"

namespace pathfinder::loader {

/// Adds the prefixes that documents declare to those of a store. The first IRI for a name wins, and
/// no prefix is an error. For one thread at a time.
class PrefixCollector {
 public:
  static constexpr std::size_t kMaxNotes = 10;

  /// `stored` outlives the collector.
  explicit PrefixCollector(const rdf_store::PrefixMap& stored) : stored_(stored) {}

  /// A copy of `document` that reports its prefixes here as it is read.
  [[nodiscard]] Document watch(Document document);
  [[nodiscard]] std::vector<Document> watch(std::span<const Document> documents);

  /// Reports one prefix. `document` is for the notes.
  void add(std::string_view document, std::string_view name, std::string_view iri);

  [[nodiscard]] bool found_new() const noexcept { return !new_.empty(); }
  /// The stored prefixes and the new ones.
  [[nodiscard]] rdf_store::PrefixTable all() const;

  /// Which prefixes were left out, and why, in lines for the user. One more than kMaxNotes counts
  /// the rest.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  void leave_out(std::string_view document, std::string_view name, std::string_view iri,
                 std::string_view reason);

  struct Note {
    std::string document;
    std::string text;
  };

  const rdf_store::PrefixMap& stored_;
  rdf_store::PrefixTable new_;
  std::vector<Note> notes_;
  std::size_t unlisted_ = 0;
};

}  // namespace pathfinder::loader
