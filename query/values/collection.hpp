#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>

#include "query/values/query_terms.hpp"

namespace pathfinder::query {

/// A list or a map, for this folder: one immutable block of memory, which has this header, the
/// items, and the loose texts and paths among them.
///
/// Blocks count their references, also from other threads, so a list is never copied, however many
/// rows, batches and other lists hold it. Its id, loose or canonical, has its address.
class Collection {
 public:
  /// Gives the loose id of a new block with one reference. `tag` is kLooseList or kLooseMap. Throws
  /// InputError past the limits of QueryTerms.
  static TermId make(rdf_store::TermTag tag, std::span<const TermId> items,
                     std::pmr::memory_resource& memory);
  /// Needs a list or a map.
  static const Collection& of(TermId id) noexcept;
  /// The id that a loose list or map has once it is the canonical one.
  static TermId as_canonical(TermId loose) noexcept;

  void retain() const noexcept { references_.fetch_add(1, std::memory_order_relaxed); }
  /// The last reference frees the block.
  void release() const noexcept;

  [[nodiscard]] std::span<const TermId> items() const noexcept {
    return {reinterpret_cast<const TermId*>(this + 1), size_};
  }
  /// What it takes with all that it holds, as if none of that were shared.
  [[nodiscard]] std::size_t deep_bytes() const noexcept { return deep_bytes_; }

  /// The canonical id of the same value, once that has been worked out.
  mutable std::atomic<TermId> canonical{kNoTerm};

 private:
  Collection() = default;

  mutable std::atomic<std::size_t> references_{1};
  std::pmr::memory_resource* memory_ = nullptr;
  std::size_t size_ = 0;
  std::size_t bytes_ = 0;
  std::size_t deep_bytes_ = 0;
  std::uint32_t deep_size_ = 0;
  std::uint16_t depth_ = 1;
  bool holds_others_ = false;  ///< whether an item is a loose list or map
};

}  // namespace pathfinder::query
