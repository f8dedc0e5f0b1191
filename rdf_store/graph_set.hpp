#pragma once

#include <algorithm>
#include <compare>
#include <span>
#include <utility>
#include <vector>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// The graphs that a read looks at.
class GraphSet {
 public:
  static GraphSet default_graph() { return of({kDefaultGraph}); }
  /// The list may be empty, and may hold kDefaultGraph and ids that name no graph.
  static GraphSet of(std::vector<TermId> graphs) { return {std::move(graphs), false}; }
  static GraphSet all_named() { return {{kDefaultGraph}, true}; }
  static GraphSet everything() { return {{}, true}; }

  [[nodiscard]] bool contains(TermId graph) const noexcept {
    return std::binary_search(listed_.begin(), listed_.end(), graph) != complement_;
  }

  /// Whether the set is every graph but `listed()`, rather than `listed()` itself.
  [[nodiscard]] bool is_complement() const noexcept { return complement_; }
  /// Sorted and distinct.
  [[nodiscard]] std::span<const TermId> listed() const noexcept { return listed_; }

  friend auto operator<=>(const GraphSet&, const GraphSet&) = default;

 private:
  GraphSet(std::vector<TermId> listed, bool complement)
      : listed_(std::move(listed)), complement_(complement) {
    std::sort(listed_.begin(), listed_.end());
    listed_.erase(std::unique(listed_.begin(), listed_.end()), listed_.end());
  }

  std::vector<TermId> listed_;
  bool complement_;
};

}  // namespace pathfinder::rdf_store
