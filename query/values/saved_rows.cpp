#include "query/values/saved_rows.hpp"

#include <utility>

#include "support/check.hpp"

namespace pathfinder::query {

SavedRows::SavedRows(std::shared_ptr<const SavedValues> values, support::MemoryBudget& budget)
    : values_(std::move(values)), budget_(&budget), columns_(&budget) {}

SavedValues::Cell SavedRows::at(std::size_t row, Variable variable) const noexcept {
  const auto found = columns_.find(variable);
  return found != columns_.end() && row < found->second.size() ? found->second[row]
                                                               : SavedValues::kNull;
}

void SavedRows::set(std::size_t row, Variable variable, SavedValues::Cell cell) {
  PATHFINDER_DEBUG_CHECK(row < size_);
  Column& column = columns_[variable];
  if (column.size() <= row) column.resize(row + 1, SavedValues::kNull);
  column[row] = cell;
}

SavedRows SavedRows::gather(std::span<const std::size_t> rows) const {
  SavedRows result(values_, *budget_);
  result.size_ = rows.size();
  for (const auto& [variable, column] : columns_) {
    Column& gathered = result.columns_[variable];
    gathered.reserve(rows.size());
    for (const std::size_t row : rows)
      gathered.push_back(row < column.size() ? column[row] : SavedValues::kNull);
  }
  return result;
}

SavedRows SavedRows::copy() const {
  SavedRows result(values_, *budget_);
  result.size_ = size_;
  for (const auto& [variable, column] : columns_) result.columns_[variable] = column;
  return result;
}

void SavedRows::extend(SavedRows other) {
  PATHFINDER_CHECK(other.size_ == size_);
  for (auto& [variable, column] : other.columns_) columns_[variable] = std::move(column);
}

}  // namespace pathfinder::query
