#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <span>

#include "rdf_store/quad.hpp"

namespace pathfinder::rdf_store {

/// When each graph last changed, as far as one opening of a store has seen. Thread-safe.
///
/// Graphs share a fixed number of slots, so one may seem to change with another.
class GraphVersions {
 public:
  /// Takes every commit, before any reader can see it. With no quads, all graphs have changed.
  void record(std::uint64_t version, std::optional<std::span<const Quad>> changed) noexcept {
    if (changed) {
      for (const Quad& quad : *changed) slots_[slot_of(quad.graph)] = version;
    } else {
      for (std::atomic<std::uint64_t>& slot : slots_) slot = version;
    }
  }

  /// The graph has the same quads at every version from this one on; 0 is the opening.
  [[nodiscard]] std::uint64_t last_change(TermId graph) const noexcept {
    return slots_[slot_of(graph)];
  }

 private:
  static constexpr std::size_t kSlots = 4093;

  static std::size_t slot_of(TermId graph) noexcept { return bits_of(graph) % kSlots; }

  std::array<std::atomic<std::uint64_t>, kSlots> slots_{};
};

}  // namespace pathfinder::rdf_store
