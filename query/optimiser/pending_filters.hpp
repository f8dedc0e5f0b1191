#pragma once

#include <cstddef>
#include <map>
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
  /// `elements` are those of `group`, in order; the rows that enter it may bind `passed`.
  /// `graph_varies` says that the group is under `GRAPH ?g`.
  PendingFilters(const algebra::Group& group, const Conditions& conditions,
                 std::span<const algebra::Element* const> elements, const VariableSet& passed,
                 bool graph_varies);

  /// Takes those that can stand between two joins, once `certain` is bound. EXISTS costs about as
  /// much as a join, so it waits for the joins that may drop rows.
  Conditions take_between_joins(const VariableSet& certain);
  /// Takes those that can stand after the first `count` elements.
  Conditions take_after(std::size_t count, const VariableSet& certain);

  [[nodiscard]] const algebra::Group* group() const noexcept { return group_; }
  /// Those that can stand between two joins, once their variables are bound.
  [[nodiscard]] Conditions movable() const;
  /// Whether `take_between_joins` would take any.
  [[nodiscard]] bool any_settled_by(const VariableSet& certain) const;

  /// Says that the elements from `first` up to `end` are being joined.
  void enter_join(std::size_t first, std::size_t end) noexcept {
    join_first_ = first;
    join_end_ = end;
  }
  /// Whether no element of that join or after it binds the variable.
  [[nodiscard]] bool is_final_before_join(Variable variable) const {
    return last_binder(variable) <= join_first_;
  }
  /// Whether no element after that join binds the variable.
  [[nodiscard]] bool is_final_after_join(Variable variable) const {
    return last_binder(variable) <= join_end_;
  }

 private:
  struct Filter {
    const algebra::Expression* condition;
    VariableSet needs;
    std::size_t ready_after;  ///< no element from here on binds what it needs
    bool is_volatile;
    bool has_exists;
    bool needs_graph_name;  ///< which a part of the join that is evaluated alone may not bind

    [[nodiscard]] bool is_movable() const noexcept {
      return !is_volatile && !has_exists && !needs_graph_name;
    }
  };

  template <typename Ready>
  Conditions take(Ready ready);

  [[nodiscard]] std::size_t last_binder(Variable variable) const;

  const algebra::Group* group_ = nullptr;
  std::vector<Filter> filters_;
  std::map<Variable, std::size_t> last_bound_by_;  ///< elements count from 1
  std::size_t join_first_ = 0;
  std::size_t join_end_ = 0;
};

}  // namespace pathfinder::query::optimiser
