// The pattern of an EACH.

#include <algorithm>
#include <array>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/optimiser/planner.hpp"
#include "query/optimiser/step_listing.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using exec::StepTest;

/// A planned pattern that a path search runs when it needs to.
struct StepPlan {
  const StepCondition& each;
  Frame& frame;
  exec::Operator& root;
  std::optional<Variable> graph;
  Variable cost;
  std::shared_ptr<Solution> held;
  exec::ThreadContext& context;

  /// Visits solutions until `visit` returns false. `step` is from, predicate and to.
  template <typename Visit>
  void run(Row row, const std::array<TermId, 3>& step, std::size_t batch_size, Visit visit) {
    if (!held) held = std::make_shared<Solution>(context.width());
    Solution& seed = *held;
    seed[each.from] = step[0];
    seed[each.predicate] = step[1];
    seed[each.to] = step[2];
    if (graph) seed[*graph] = row[*graph];
    frame.substitution.set(seed.row());
    root.start(seed.row());
    for (Batch batch; !(batch = root.next(batch_size)).empty();) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!visit(batch[i])) return;
      }
    }
  }
};

auto for_one_step(StepPlan planned) {
  return [plan = std::move(planned)](Row row, TermId from, TermId predicate, TermId to,
                                     const StepTest::Visitor& visit) mutable {
    plan.run(row, {from, predicate, to}, plan.each.cost ? exec::Operator::kAll : 1,
             [&](Row solution) { return visit(solution[plan.cost]); });
  };
}

auto for_all_steps(StepPlan planned, QueryTerms& terms) {
  return [plan = std::move(planned), &terms](Row row,
                                             const StepTest::Listing::Visitor& visit) mutable {
    plan.run(row, {}, exec::Operator::kAll, [&](Row solution) {
      const auto part = [&](Variable name) { return terms.canonical(solution[name]); };
      visit(part(plan.each.from), part(plan.each.predicate), part(plan.each.to),
            solution[plan.cost]);
      return true;
    });
  };
}

}  // namespace

StepTest Planner::plan_step_test(const StepCondition& each, const Scope& scope) {
  const auto plan_with = [&](const Group& pattern, const VariableSet& given) {
    Shape shape;
    if (scope.graph.name) shape.graphs.insert(*scope.graph.name);
    shape.bind(given | shape.graphs, {});
    Frame& frame = new_frame(std::move(shape));
    const Scope inner{&frame, scope.graph, {}};
    Plan plan = seed(frame.shape);
    add_group(plan, pattern, inner);
    const Variable cost = atomiser_.hidden_variable("cost");
    if (each.cost) add_binds(plan, {Bind{each.cost->expression, cost}}, inner);
    exec::Operator& root = *called_plans_.emplace_back(std::move(plan.root));
    return StepPlan{each, frame, root, scope.graph.name, cost, {}, context_};
  };

  VariableSet read = mentioned(each.pattern);
  if (each.cost) read |= mentioned(each.cost->expression);
  const VariableSet step = VariableSet{each.from, each.predicate, each.to} & read;
  StepTest test{read.contains(each.from), read.contains(each.predicate), read.contains(each.to)};

  if (auto listed = options_.optimise ? pattern_to_list(each, step) : std::nullopt) {
    const auto& group = std::get<Group>(atomiser_.own({std::move(listed->group)}).value);
    const Estimate estimate = estimator_.of(group, {});
    test.listing = {std::max(estimate.rows, estimate.cost), listed->forbids, {}};
    test.listing->run = for_all_steps(plan_with(group, {}), context_.terms);
  }
  StepPlan plan = plan_with(each.pattern, step);
  unshown_.push_back(&plan.root);
  test.run = for_one_step(std::move(plan));
  return test;
}

}  // namespace pathfinder::query::optimiser
