#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>

#include "rdf_store/graph_set.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// What a cursor does with a triple that is in several of its graphs.
enum class Graphs : std::uint8_t {
  kMerged,  ///< gives it once, with the least of those graphs; kGspo cannot do this
  kApart    ///< gives it once for each
};

/// Reads the quads of one permutation that start with a prefix, in order. For one thread.
///
/// Keep a cursor and seek it again: a seek that lands in the block in hand is a binary search.
class QuadCursor {
 public:
  /// `cancellation`, if given, is heeded while counting, and while passing over the quads of other
  /// graphs.
  QuadCursor(const Snapshot& snapshot, Permutation permutation,
             GraphSet graphs = GraphSet::everything(), Graphs mode = Graphs::kApart,
             const support::Cancellation* cancellation = nullptr);
  QuadCursor(QuadCursor&&) noexcept;
  ~QuadCursor();

  /// Goes to the first quad that starts with `prefix`, of 0 to 4 ids, and whose next column is
  /// `at_least` or more. Seeks may come in any order.
  void seek(std::span<const TermId> prefix, TermId at_least = kNoTerm);
  void seek(std::initializer_list<TermId> prefix, TermId at_least = kNoTerm) {
    seek(std::span(prefix.begin(), prefix.size()), at_least);
  }

  /// Goes to the quads that start with `prefix`, of 0 to 3 ids, and whose next column is in `next`.
  /// There are none if `next.last < next.first`.
  void seek(std::span<const TermId> prefix, IdRange next);
  void seek(std::initializer_list<TermId> prefix, IdRange next) {
    seek(std::span(prefix.begin(), prefix.size()), next);
  }

  /// The next quads of the prefix, a few hundred at most; empty at its end. Valid until the next
  /// call on this cursor.
  [[nodiscard]] std::span<const Tuple> next();

  /// Passes over all that `next` has left to give, and says how many quads that was. Where
  /// Snapshot::is_all_in holds, only the first and the last block are decoded.
  [[nodiscard]] std::uint64_t count();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
