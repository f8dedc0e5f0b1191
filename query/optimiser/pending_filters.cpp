#include "query/optimiser/pending_filters.hpp"

#include <algorithm>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"

namespace pathfinder::query::optimiser {
namespace {

bool is_settled(const VariableSet& needs, const VariableSet& certain) {
  return std::all_of(needs.begin(), needs.end(), [&](Variable v) { return certain.contains(v); });
}

}  // namespace

PendingFilters::PendingFilters(const algebra::Group& group, const Conditions& conditions,
                               std::span<const algebra::Element* const> elements,
                               const VariableSet& passed, bool graph_varies)
    : group_(&group) {
  if (conditions.empty()) return;

  for (const Variable variable : passed) last_bound_by_[variable] = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    for (const Variable variable : in_scope(*elements[i])) last_bound_by_[variable] = i + 1;
  }
  for (const algebra::Expression* condition : conditions) {
    Filter filter{condition,
                  {},
                  0,
                  is_volatile(*condition),
                  has_exists(*condition),
                  graph_varies && has_degree(*condition)};
    for (const Variable variable : mentioned(*condition)) {
      const auto binder = last_bound_by_.find(variable);
      if (binder == last_bound_by_.end()) continue;
      filter.needs.insert(variable);
      filter.ready_after = std::max(filter.ready_after, binder->second);
    }
    if (filter.is_volatile) filter.ready_after = elements.size();
    filters_.push_back(std::move(filter));
  }
}

PendingFilters::Conditions PendingFilters::movable() const {
  Conditions conditions;
  for (const Filter& filter : filters_) {
    if (filter.is_movable()) conditions.push_back(filter.condition);
  }
  return conditions;
}

bool PendingFilters::any_settled_by(const VariableSet& certain) const {
  return std::ranges::any_of(filters_, [&](const Filter& filter) {
    return filter.is_movable() && is_settled(filter.needs, certain);
  });
}

std::size_t PendingFilters::last_binder(Variable variable) const {
  const auto binder = last_bound_by_.find(variable);
  return binder == last_bound_by_.end() ? 0 : binder->second;
}

template <typename Ready>
PendingFilters::Conditions PendingFilters::take(Ready ready) {
  Conditions taken;
  for (const bool with_exists : {false, true}) {  // the cheap ones first
    std::erase_if(filters_, [&](const Filter& filter) {
      if (filter.has_exists != with_exists || !ready(filter)) return false;
      taken.push_back(filter.condition);
      return true;
    });
  }
  return taken;
}

PendingFilters::Conditions PendingFilters::take_between_joins(const VariableSet& certain) {
  return take([&](const Filter& filter) {
    return filter.is_movable() && is_settled(filter.needs, certain);
  });
}

PendingFilters::Conditions PendingFilters::take_after(std::size_t count,
                                                      const VariableSet& certain) {
  return take([&](const Filter& filter) {
    return filter.ready_after <= count ||
           (!filter.is_volatile && is_settled(filter.needs, certain));
  });
}

}  // namespace pathfinder::query::optimiser
