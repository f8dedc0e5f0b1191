#include "query/optimiser/lowering/select.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "query/algebra/labels.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/lowering/expressions.hpp"
#include "query/optimiser/lowering/group.hpp"
#include "query/optimiser/lowering/tables.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

plan::Grouping::Aggregate lower_aggregate(Draft& draft, const Aggregate& written,
                                          const Scope& scope) {
  plan::Grouping::Aggregate aggregate{written, {}};

  const std::optional<Expression>& argument = written.argument;
  if (!argument) return aggregate;
  const bool counts_rows = draft.optimises() && written.function == Aggregate::Function::kCount &&
                           !written.distinct && is_certain(*argument, draft.shape);
  if (counts_rows) {
    aggregate.definition.argument.reset();
  } else {
    aggregate.argument = formula_of(draft, *argument, scope);
  }
  return aggregate;
}

void add_grouping(Draft& draft, const Select& select, const Scope& scope) {
  plan::Grouping grouping{.is_outermost = &select == &draft.bench.query.select};
  Shape shape = *scope.frame;
  for (const auto& [expression, variable] : select.group_keys) {
    grouping.keys.push_back({formula_of(draft, expression, scope), variable});
    shape.bind(is_certain(expression, draft.shape) ? VariableSet{variable} : VariableSet(),
               {variable});
  }
  for (const Aggregate& aggregate : select.aggregates) {
    grouping.aggregates.push_back(lower_aggregate(draft, aggregate, scope));
    shape.possible.insert(aggregate.result);
  }
  const auto compares_rows = [](const Aggregate& each) { return each.distinct && !each.argument; };
  if (std::ranges::any_of(select.aggregates, compares_rows)) {
    for (const Variable variable : in_scope(select.where)) {
      const bool is_hidden = draft.bench.plan.variables[index_of(variable)].starts_with('.');
      if (!is_hidden) grouping.visible.push_back(variable);
    }
  }
  shape.rows = select.group_keys.empty() ? 1 : std::sqrt(draft.shape.rows);
  draft.shape = std::move(shape);
  draft.push(std::move(grouping));
}

void add_having(Draft& draft, const std::vector<Expression>& conditions, const Scope& scope) {
  for (const Expression& condition : conditions) add_filters(draft, {&condition}, nullptr, scope);
}

void add_where(Draft& draft, const Select& select, const Scope& scope) {
  const Element* values = select.values ? &draft.bench.plan.own(Element{*select.values}) : nullptr;
  // Without grouping, the VALUES after the query are just joined, and may as well lead.
  if (values != nullptr && draft.optimises() && !select.grouped && select.having.empty()) {
    add_values(draft, *std::exchange(values, nullptr));
  }
  add_group(draft, select.where, scope);
  if (select.grouped) add_grouping(draft, select, scope);
  add_having(draft, select.having, scope);
  if (values != nullptr) add_values(draft, *values);
}

void add_order(Draft& draft, const Select& select, const Scope& scope) {
  plan::Sort sort;
  for (const OrderKey& key : select.order) {
    sort.keys.push_back({formula_of(draft, key.expression, scope), key.descending});
  }
  draft.push(std::move(sort));
}

void warn_of_substituted_slice(const Workbench& bench, const Select& select, const Shape& frame) {
  if (bench.query.on_property_graph || (!select.limit && select.offset == 0)) return;
  const VariableSet substituted = (VariableSet(select.projection) & frame.possible) - frame.graphs;
  if (substituted.empty()) return;
  const std::string name = Labels(bench.plan.variables, {}).of(*substituted.begin());
  bench.warnings.add(
      select.slice_place,
      fmt::format("this {} applies anew for each value that {} is given from outside, not once to "
                  "all solutions",
                  select.limit ? "LIMIT" : "OFFSET", name),
      fmt::format("select it under another name, as in SELECT ({0} AS ?top), and compare after the "
                  "subquery: FILTER(?top = {0})",
                  name));
}

}  // namespace

void add_select(Draft& draft, const Select& select, const Scope& scope) {
  add_where(draft, select, scope);
  std::vector<const Bind*> computed;
  computed.reserve(select.computed.size());
  for (const Bind& bind : select.computed) computed.push_back(&bind);
  add_binds(draft, computed, scope);
  add_having(draft, select.having_computed, scope);
  if (!select.order.empty()) add_order(draft, select, scope);
  if (select.distinct) draft.push(plan::Distinct{select.projection});
  if (select.offset == 0 && !select.limit) return;
  const double limit = select.limit ? static_cast<double>(*select.limit) : kMostRows;
  draft.push(plan::Slice{select.offset, select.limit},
             draft.shape.rows > limit ? limit / draft.shape.rows : 1);
}

void add_subquery(Draft& draft, const Select& select, const Scope& scope) {
  warn_of_substituted_slice(draft.bench, select, *scope.frame);
  if (!draft.shape.is_unit) {
    return add_hashed(draft, mentioned(select), scope, [&](Draft& alone, const Scope& inner) {
      add_subquery(alone, select, inner);
    });
  }
  VariableSet visible = VariableSet(select.projection) | draft.shape.possible;
  if (scope.graph.name && !draft.shape.graphs.contains(*scope.graph.name)) {
    visible.insert(*scope.graph.name);
    // Groups and limits apply within each graph, so the subquery runs once for each.
    draft.name_graph(scope);
    add_frame(draft, scope,
              [&](Draft& rows, const Scope& inner) { add_select(rows, select, inner); });
  } else {
    add_select(draft, select, scope);
  }
  draft.shape.certain = draft.shape.certain & visible;
  draft.shape.possible = draft.shape.possible & visible;
  draft.shape.graphs = draft.shape.graphs & visible;
}

}  // namespace pathfinder::query::optimiser
