#include "query/optimiser/counting.hpp"

#include <algorithm>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

/// Whether every aggregate is the number of rows in its group.
bool only_counts_rows(const Select& select) {
  const VariableSet bound = always_bound(select.where);
  const auto counts_rows = [&](const Aggregate& aggregate) {
    const auto& argument = aggregate.argument;
    return aggregate.function == Aggregate::Function::kCount && !aggregate.distinct &&
           (!argument ||
            (argument->kind == Expression::Kind::kVariable && bound.contains(argument->variable)));
  };
  return !select.aggregates.empty() &&
         std::all_of(select.aggregates.begin(), select.aggregates.end(), counts_rows);
}

bool has_volatile_part(const Select& select) {
  const auto volatile_bind = [](const Bind& bind) { return is_volatile(bind.expression); };
  const auto volatile_element = [&](const Element& element) {
    const auto* bind = std::get_if<Bind>(&element.value);
    return bind != nullptr && volatile_bind(*bind);
  };
  const Group& where = select.where;
  return std::any_of(where.filters.begin(), where.filters.end(), is_volatile) ||
         std::any_of(where.elements.begin(), where.elements.end(), volatile_element) ||
         std::any_of(select.group_keys.begin(), select.group_keys.end(), volatile_bind);
}

std::optional<CountedPaths> try_counting(const Element& element, const Select& select,
                                         const Mentions& mentions) {
  const auto* pattern = std::get_if<PathPattern>(&element.value);
  const auto* standard = std::get_if<PropertyPath>(&element.value);
  if (pattern == nullptr && (standard == nullptr || standard->path.kind != Path::Kind::kRepeat)) {
    return {};
  }

  // The mentions that are left once the pattern, the counts and the implied filters are set aside.
  Mentions others = mentions;
  const auto set_aside = [&](Variable variable) { --others[index_of(variable)]; };
  visit_mentions(element, set_aside);
  for (const Aggregate& aggregate : select.aggregates) {
    if (aggregate.argument) set_aside(aggregate.argument->variable);
  }

  CountedPaths counted{&element};
  if (pattern != nullptr && pattern->variable) {
    for (const Expression* filter : conjuncts_of(select.where)) {
      const std::optional<LengthBound> bound = length_bound(*filter, select.where);
      if (!bound || !bound->exact || bound->path != *pattern->variable) continue;
      if (pattern->mode.selector == pathmodes::Selector::kCheapest) continue;
      counted.implied_filters.push_back(filter);
      set_aside(bound->path);
    }
    if (others[index_of(*pattern->variable)] > 0) return {};
  }
  if (pattern != nullptr && pattern->each && pattern->each->cost) {
    if (others[index_of(pattern->each->cost->variable)] > 0) return {};
  }
  const VariableSet own = in_scope(element);
  counted.ends_unread =
      std::all_of(own.begin(), own.end(), [&](Variable v) { return others[index_of(v)] == 0; });
  return counted;
}

}  // namespace

std::optional<CountedPaths> find_counted_paths(const Select& select, const Mentions& mentions) {
  if (!only_counts_rows(select) || has_volatile_part(select)) return {};
  for (const Element& element : select.where.elements) {
    if (auto counted = try_counting(element, select, mentions)) return counted;
  }
  return {};
}

}  // namespace pathfinder::query::optimiser
