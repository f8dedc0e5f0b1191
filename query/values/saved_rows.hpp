#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <vector>

#include "query/values/saved_values.hpp"
#include "query/values/variable.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// Rows that outlast the query that gave them, as a column of cells for each variable. A variable
/// with no column is unbound.
class SavedRows {
 public:
  using Column = std::pmr::vector<SavedValues::Cell>;

  /// No rows and no columns. `budget` outlives this.
  SavedRows(std::shared_ptr<const SavedValues> values, support::MemoryBudget& budget);
  SavedRows(SavedRows&&) = default;
  SavedRows& operator=(SavedRows&&) = default;

  [[nodiscard]] const SavedValues& values() const noexcept { return *values_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] SavedValues::Cell at(std::size_t row, Variable variable) const noexcept;

  /// Adds a row that binds nothing, and gives its index.
  std::size_t add_row() noexcept { return size_++; }
  /// Needs a row that there is.
  void set(std::size_t row, Variable variable, SavedValues::Cell cell);

  /// The rows with these indexes, which may repeat.
  [[nodiscard]] SavedRows gather(std::span<const std::size_t> rows) const;
  [[nodiscard]] SavedRows copy() const;
  /// Takes the columns of `other`, which has as many rows.
  void extend(SavedRows other);

 private:
  std::shared_ptr<const SavedValues> values_;
  support::MemoryBudget* budget_;
  std::size_t size_ = 0;
  support::HashMap<Variable, Column> columns_;  ///< the unbound cells at the end may be missing
};

}  // namespace pathfinder::query
