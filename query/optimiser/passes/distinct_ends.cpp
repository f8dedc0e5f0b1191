#include <algorithm>
#include <set>
#include <span>
#include <string_view>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

bool only_drops_rows(const Step& step) {
  return step.is<Filter, Membership, HasNeighbour>() ||
         (step.is<Nodes>() && step.as<Nodes>()->is_test);
}

bool has_different_iris(const algebra::Values& values) {
  std::set<std::string_view> iris;
  return !values.saved && std::ranges::all_of(values.cells, [&](std::string_view cell) {
    return cell.starts_with('<') && !cell.starts_with("<<") && iris.insert(cell).second;
  });
}

/// Whether the rows that come of one seed differ in `end`, and the steps bind nothing else.
bool gives_each_once(std::span<const Step> steps, const Slot& end) {
  const auto source = std::ranges::find_if_not(steps, only_drops_rows);
  if (source == steps.end()) return true;
  const VariableSet bound = bound_by(*source);
  if (!std::all_of(source + 1, steps.end(), only_drops_rows) || !end.is_variable() ||
      bound.size() != 1 || !bound.contains(end.variable))
    return false;
  if (const auto* scan = source->as<Scan>()) return !scan->excluded && !scan->graph.name;
  if (const auto* table = source->as<Table>()) return has_different_iris(*table->values);
  return source->is<Nodes, Seek>();
}

bool is_plain(const Formula& formula, const Slot& end) {
  return formula.expression->kind == algebra::Expression::Kind::kVariable && end.is_variable() &&
         formula.expression->variable == end.variable;
}

/// `before` ends with a search.
void drop_distinct(Grouping& grouping, std::span<const Step> before) {
  const PathSearch& search = *before.back().as<PathSearch>();
  if (search.mode && !pathmodes::Quota::of(*search.mode).is_one_path()) return;
  const auto count_plainly = [&](const Slot& near, const Slot& far) {
    const auto is_near = [&](const Assignment& key) { return is_plain(key.value, near); };
    if (near.is_variable() && std::ranges::none_of(grouping.keys, is_near)) return;
    if (!gives_each_once(before.first(before.size() - 1), near)) return;
    for (Grouping::Aggregate& aggregate : grouping.aggregates) {
      if (aggregate.argument && is_plain(*aggregate.argument, far))
        aggregate.definition.distinct = false;
    }
  };
  count_plainly(search.subject, search.object);
  count_plainly(search.object, search.subject);
}

}  // namespace

void distinct_ends(Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, [](Pipeline& pipeline) {
    for (std::size_t i = 0; i < pipeline.steps.size(); ++i) {
      auto* grouping = pipeline.steps[i].as<Grouping>();
      if (grouping == nullptr) continue;
      std::span<const Step> before = std::span(pipeline.steps).first(i);
      while (!before.empty() && only_drops_rows(before.back()))
        before = before.first(before.size() - 1);
      if (!before.empty() && before.back().is<PathSearch>()) drop_distinct(*grouping, before);
    }
  });
}

}  // namespace pathfinder::query::optimiser
