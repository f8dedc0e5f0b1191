#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/automaton/positions.hpp"
#include "pathmodes/costs/shared_table.hpp"

namespace pathfinder::pathmodes {

/// Has a CostTable built once the searches without one have done about that much work.
class TableDemand {
 public:
  /// The references outlive this.
  TableDemand(const Positions& positions, TableKeeper& keeper, SearchContext& context)
      : positions_(positions), keeper_(keeper), context_(context), counted_(context.work()) {}
  TableDemand(const TableDemand&) = delete;
  TableDemand& operator=(const TableDemand&) = delete;
  /// Counts the last search, for the sake of later queries.
  ~TableDemand();

  /// Call it before each search. The work since the last call counts `times` over. Null if there is
  /// no table, or no memory to search it. Once it has given one, it gives no other.
  SharedTable* table(std::uint64_t times = 1);

  /// The work of a search that has long outweighed the building of a table. Needs a call of
  /// `table`.
  [[nodiscard]] std::uint64_t excessive_work() const noexcept {
    constexpr std::uint64_t kTimesThePrice = 16;
    return price() * kTimesThePrice;
  }

 private:
  [[nodiscard]] std::uint64_t price() const noexcept;
  std::uint64_t spend(std::uint64_t times) noexcept;

  const Positions& positions_;
  TableKeeper& keeper_;
  SearchContext& context_;
  SharedTable* table_ = nullptr;
  std::optional<std::uint64_t> arcs_;  ///< an estimate
  std::uint64_t counted_;              ///< of the context's work
};

}  // namespace pathfinder::pathmodes
