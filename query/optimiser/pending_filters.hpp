#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// The filters of a group that have no place in its plan yet. Each goes in as soon as its variables
/// have their final values.
class PendingFilters {
 public:
  using Conditions = std::vector<const algebra::Expression*>;

  PendingFilters() = default;
  /// `elements` are those of the group, in order; the rows that enter it may bind `passed`.
  PendingFilters(const Conditions& conditions, std::span<const algebra::Element* const> elements,
                 const VariableSet& passed);

  /// Takes those that can stand between two joins, once `certain` is bound. EXISTS costs about as
  /// much as a join, so it waits for the joins that may drop rows.
  Conditions take_between_joins(const VariableSet& certain);
  /// Takes those that can stand after the first `count` elements.
  Conditions take_after(std::size_t count, const VariableSet& certain);

 private:
  struct Filter {
    const algebra::Expression* condition;
    VariableSet needs;
    std::size_t ready_after;  ///< no element from here on binds what it needs
    bool is_volatile;
    bool has_exists;
  };

  template <typename Ready>
  Conditions take(Ready ready);

  std::vector<Filter> filters_;
};

}  // namespace pathfinder::query::optimiser
