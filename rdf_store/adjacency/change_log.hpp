#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/edge_set.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::rdf_store {

/// The quads that the latest commits inserted or erased.
class ChangeLog {
 public:
  /// Takes every commit, in order. Without its quads, the log starts afresh after it.
  void record(std::uint64_t version, std::optional<std::span<const Quad>> changed);

  /// The quads that were changed between two versions, and may bear on the set. Nothing if the log
  /// does not go back to the older one.
  [[nodiscard]] std::optional<std::vector<Quad>> changes(const EdgeSet& set, std::uint64_t older,
                                                         std::uint64_t newer) const;

 private:
  struct Entry {
    std::uint64_t version;
    Quad quad;
  };

  std::deque<Entry> entries_;
  std::uint64_t complete_after_ = 0;
};

}  // namespace pathfinder::rdf_store
