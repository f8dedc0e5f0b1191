// The pattern of an EACH.

#include <utility>

#include "sparql/algebra/scope.hpp"
#include "sparql/plan/planner.hpp"

namespace pathfinder::sparql::plan {

using namespace algebra;

exec::StepTest Planner::plan_step_test(const StepCondition& each, const Scope& scope) {
  VariableSet read = mentioned(each.pattern);
  if (each.cost) read |= mentioned(each.cost->expression);
  const std::optional<Variable> graph = scope.graph.name;

  Shape given;
  given.bind(VariableSet{each.from, each.predicate, each.to} & read, {});
  if (graph) given.graphs.insert(*graph);
  given.bind(given.graphs, {});
  Frame& frame = new_frame(std::move(given));
  const Scope inner{&frame, scope.graph, {}};
  Plan plan = seed(frame.shape);
  add_group(plan, each.pattern, inner);
  const Variable cost = atomiser_.hidden_variable("cost");
  if (each.cost) add_binds(plan, {{each.cost->expression, cost}}, inner);
  exec::Operator& root = *called_plans_.emplace_back(std::move(plan.root));
  unshown_.push_back(&root);

  exec::StepTest test{
      read.contains(each.from), read.contains(each.predicate), read.contains(each.to), {}};
  test.run = [&each, &frame, &root, graph, cost, ids = std::vector<TermId>()](
                 Row row, TermId from, TermId predicate, TermId to,
                 const exec::StepTest::Visitor& visit) mutable {
    ids.resize(row.size());
    ids[index_of(each.from)] = from;
    ids[index_of(each.predicate)] = predicate;
    ids[index_of(each.to)] = to;
    if (graph) ids[index_of(*graph)] = row[index_of(*graph)];
    frame.substitution.set(ids);
    root.start(ids);
    for (Batch batch; !(batch = root.next(each.cost ? exec::Operator::kAll : 1)).empty();) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!visit(batch[i][index_of(cost)])) return;
      }
    }
  };
  return test;
}

}  // namespace pathfinder::sparql::plan
