#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/term_id.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::exec {

/// Numbers the distinct tuples of one width 0, 1, 2, ... in order of arrival. It is the hash table
/// behind DISTINCT, GROUP BY and the hash join. The ids must be canonical.
///
/// While the tuples come in ascending order, as those of a scan do, it hashes none of them.
class TupleIndex {
 public:
  using Tuple = std::span<const rdf_store::TermId>;

  TupleIndex(std::size_t width, support::MemoryBudget& budget)
      : width_(width), tuples_(&budget), slots_(&budget) {}

  struct Entry {
    std::size_t number;
    bool is_new;
  };
  Entry insert(Tuple tuple);
  /// Inserts each id as a tuple, and writes its number. Needs a width of 1.
  void insert_each(std::span<const rdf_store::TermId> ids, std::span<std::uint32_t> numbers);
  [[nodiscard]] std::optional<std::size_t> find(Tuple tuple);

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] Tuple operator[](std::size_t number) const noexcept {
    return {tuples_.data() + number * width_, width_};
  }
  void clear() noexcept;

 private:
  /// The slot that holds `tuple`, or the free one where it belongs.
  [[nodiscard]] std::size_t slot_of(Tuple tuple, std::uint64_t hash) const noexcept;
  /// Hashes all tuples anew, with room for more.
  void grow();
  Entry append(Tuple tuple);

  std::size_t width_;
  std::size_t size_ = 0;
  std::pmr::vector<rdf_store::TermId> tuples_;
  std::pmr::vector<std::uint64_t> slots_;  // 0 if free, else some hash bits over number + 1
};

}  // namespace pathfinder::query::exec
