// Solution modifiers and subqueries.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/joins/apply.hpp"
#include "query/exec/modifiers/distinct.hpp"
#include "query/exec/modifiers/grouping.hpp"
#include "query/exec/modifiers/slice.hpp"
#include "query/exec/modifiers/sort.hpp"
#include "query/optimiser/planner.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

bool orders_by_projection(const Select& select) {
  const VariableSet projected(select.projection);
  return std::all_of(select.order.begin(), select.order.end(), [&](const OrderKey& key) {
    return !is_volatile(key.expression) && (mentioned(key.expression) - projected).empty();
  });
}

/// How many rows of the sorted sequence OFFSET and LIMIT reach.
std::optional<std::uint64_t> rows_reached(const Select& select) {
  if (!select.limit || *select.limit > std::numeric_limits<std::uint64_t>::max() - select.offset)
    return {};
  return select.offset + *select.limit;
}

double share_kept(double rows, std::optional<std::uint64_t> limit) {
  return limit && rows > static_cast<double>(*limit) ? static_cast<double>(*limit) / rows : 1;
}

Aggregate sum_of(Variable weight, Variable result) {
  return {.function = Aggregate::Function::kSum,
          .argument = Expression{.kind = Expression::Kind::kVariable, .variable = weight},
          .result = result};
}

}  // namespace

void Planner::add_select(Plan& plan, const Select& select, const Scope& scope) {
  add_where(plan, select, scope);
  add_binds(plan, select.computed, scope);
  for (const Expression& condition : select.having_computed) add_filters(plan, {&condition}, scope);

  // With DISTINCT first, the sort has fewer rows, and can keep just those that LIMIT reaches.
  const bool distinct_first = options_.optimise && orders_by_projection(select);
  const auto add_distinct = [&] {
    push(plan, exec::make_distinct(context_, std::move(plan.root), select.projection),
         "distinct " + labels_.of_each(select.projection, " "));
  };
  if (select.distinct && distinct_first) add_distinct();
  add_order(plan, select, options_.optimise && (!select.distinct || distinct_first), scope);
  if (select.distinct && !distinct_first) add_distinct();

  if (select.offset > 0 || select.limit) {
    std::string label = select.limit ? "limit " + std::to_string(*select.limit) : "no limit";
    if (select.offset > 0) label += ", offset " + std::to_string(select.offset);
    push(plan, exec::make_slice(context_, std::move(plan.root), select.offset, select.limit),
         std::move(label), share_kept(plan.shape.rows, select.limit));
  }
}

void Planner::add_where(Plan& plan, const Select& select, const Scope& scope) {
  const Element* values = select.values ? &atomiser_.own({*select.values}) : nullptr;
  // Without grouping, the VALUES after the query are just joined, and may as well lead.
  if (values != nullptr && options_.optimise && !select.grouped && select.having.empty()) {
    add_values(plan, *std::exchange(values, nullptr));
  }

  std::optional<Variable> weight;
  if (const auto counted = options_.optimise && select.grouped
                               ? find_counted_paths(select, mentions_)
                               : std::nullopt) {
    weight = atomiser_.hidden_variable("count");
    counted_[counted->element] = {*weight, counted->ends_unread};
    implied_filters_.insert(counted->implied_filters.begin(), counted->implied_filters.end());
  }
  add_group(plan, select.where, scope);
  if (&select == &query_.select) where_ = plan.root.get();

  if (select.grouped) add_grouping(plan, select, weight, scope);
  for (const Expression& condition : select.having) add_filters(plan, {&condition}, scope);
  if (values != nullptr) add_values(plan, *values);
}

void Planner::add_grouping(Plan& plan, const Select& select, std::optional<Variable> weight,
                           const Scope& scope) {
  exec::GroupingSpec spec;
  Shape shape = scope.frame->shape;
  for (const Bind& key : select.group_keys) {
    spec.keys.push_back({compile(key.expression, plan, scope), key.variable});
    const bool certain = key.expression.kind == Expression::Kind::kVariable &&
                         plan.shape.certain.contains(key.expression.variable);
    shape.bind(certain ? VariableSet{key.variable} : VariableSet(), {key.variable});
  }
  for (const Aggregate& written : select.aggregates) {
    spec.aggregates.push_back({weight ? sum_of(*weight, written.result) : written, {}});
    auto& [definition, argument] = spec.aggregates.back();
    if (definition.argument) argument = compile(*definition.argument, plan, scope);
    shape.possible.insert(written.result);
  }
  for (const Variable variable : in_scope(select.where)) {
    if (!context_.variables[index_of(variable)].starts_with('.')) spec.visible.push_back(variable);
  }

  shape.rows = select.group_keys.empty() ? 1 : std::sqrt(plan.shape.rows);
  plan.shape = std::move(shape);
  push(plan, exec::make_grouping(context_, std::move(plan.root), std::move(spec)),
       select.group_keys.empty() ? "aggregate"
                                 : "group by " + labels_.of_each(select.group_keys, ", "));
}

void Planner::add_order(Plan& plan, const Select& select, bool top_only, const Scope& scope) {
  if (select.order.empty()) return;
  std::vector<exec::SortKey> keys;
  keys.reserve(select.order.size());
  for (const OrderKey& key : select.order) {
    keys.push_back({compile(key.expression, plan, scope), key.descending});
  }
  const std::optional<std::uint64_t> first = top_only ? rows_reached(select) : std::nullopt;
  const std::string label = first ? "top " + std::to_string(*first) + " by " : "sort by ";
  plan.shape.sorted_by.reset();
  push(plan,
       exec::make_sort(context_, std::move(plan.root), std::move(keys), select.projection, first),
       label + labels_.of_each(select.order, ", "), share_kept(plan.shape.rows, first));
}

void Planner::warn_of_substituted_slice(const Select& select, const Scope& scope) {
  if (!select.limit && select.offset == 0) return;
  const Shape& given = scope.frame->shape;
  const VariableSet substituted = (VariableSet(select.projection) & given.possible) - given.graphs;
  if (substituted.empty()) return;
  context_.warnings.add(
      select.slice_place,
      fmt::format("this {} applies anew for each value that {} is given from outside, not once to "
                  "all solutions",
                  select.limit ? "LIMIT" : "OFFSET", labels_.of(*substituted.begin())),
      fmt::format("select it under another name, as in SELECT ({0} AS ?top), and compare after the "
                  "subquery: FILTER(?top = {0})",
                  labels_.of(*substituted.begin())));
}

void Planner::add_subquery(Plan& plan, const Select& select, const Scope& scope) {
  warn_of_substituted_slice(select, scope);
  if (!plan.shape.is_unit) {
    return add_hashed(plan, mentioned(select), scope,
                      [&](Plan& alone, const Scope& inner) { add_subquery(alone, select, inner); });
  }
  VariableSet visible = VariableSet(select.projection) | plan.shape.possible;
  if (scope.graph.name && !plan.shape.graphs.contains(*scope.graph.name)) {
    // Groups and limits apply within each graph, so the subquery runs once for each.
    name_graph(plan, scope);
    visible.insert(*scope.graph.name);
    Frame& frame = new_frame(plan.shape);
    Plan inner = seed(frame.shape);
    add_select(inner, select, {&frame, scope.graph, {}});
    std::vector<exec::OperatorPtr> branches;
    branches.push_back(std::move(inner.root));
    plan.shape.bind(inner.shape.certain, inner.shape.possible);
    push(plan,
         exec::make_union(context_, std::move(plan.root), std::move(branches), &frame.substitution),
         "subquery in each graph", inner.shape.rows);
  } else {
    add_select(plan, select, scope.without_bounds());
  }
  plan.shape.certain = plan.shape.certain & visible;
  plan.shape.possible = plan.shape.possible & visible;
  plan.shape.graphs = plan.shape.graphs & visible;
}

}  // namespace pathfinder::query::optimiser
