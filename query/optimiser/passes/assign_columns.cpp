#include <cstddef>
#include <vector>

#include "query/algebra/plan/parts.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/edge_pattern.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// Liveness analysis, backwards through each pipeline. A variable is *available* at a point if a
/// row may bind it there, and *live* if it is available and something later reads it.
class Liveness {
 public:
  explicit Liveness(const support::Cancellation& cancellation) : cancellation_(cancellation) {}

  /// Takes what is available in the seed and what is wanted of the last step. Returns what is live
  /// in the seed.
  VariableSet assign(Pipeline& pipeline, VariableSet available, const VariableSet& wanted) {
    std::vector<VariableSet> added;
    added.reserve(pipeline.steps.size());
    for (const Step& step : pipeline.steps) {
      added.push_back(bound_by(step) - available);
      available |= added.back();
    }
    VariableSet live = wanted & available;
    for (std::size_t i = pipeline.steps.size(); i-- > 0;) {
      cancellation_.check();
      const VariableSet before = available - added[i];
      const VariableSet read = assign(pipeline.steps[i], before, available, live);
      live = (live | read) & before;
      available = before;
    }
    return live;
  }

 private:
  /// Returns what the step reads of its rows.
  VariableSet assign(Step& step, const VariableSet& before, const VariableSet& after,
                     const VariableSet& live) {
    const Uses uses = uses_of(step);
    VariableSet read = uses.reads | uses.binds;
    // These can do without a column that nothing reads. The others write all that they bind.
    step.columns = step.is<Scan, Neighbours, Edges>() ? live : live | uses.binds;

    if (auto* join = step.as<HashJoin>()) {
      TableSide& side = join->side;
      side.columns = side.columns & (live | before | side.keys);
      step.columns |= side.columns;
      return side.columns | assign(side, before);
    }
    if (auto* minus = step.as<HashMinus>())
      return read | minus->side.columns | assign(minus->side, before);
    if (auto* join = step.as<LeftJoin>()) {
      join->taken = live & bound_by(join->branch.pipeline);
      return assign(join->branch, before, join->taken);
    }
    if (auto* join = step.as<SemiJoin>()) return assign(join->branch, before, {});
    if (auto* parallel = step.as<Parallel>()) {
      const VariableSet passed = assign(parallel->body, bound_by(parallel->source), live);
      return assign(parallel->source, {}, passed);
    }
    if (auto* search = step.as<PathSearch>()) {
      if (search->each != nullptr) assign(*search);
      return read;
    }
    for_each_part(step, [&](Pipeline& part, Role role) {
      if (role == Role::kBranch) read |= assign(part, before, live);
    });
    for_each_formula(step, [&](Formula& formula) {
      for (Formula::Exists& exists : formula.exists)
        read |= assign(exists, step.is<Extend>() ? after : before);
    });
    // An assignment reads the row that those before it have extended.
    if (step.is<Extend>()) step.columns |= read & after;
    return read;
  }

  VariableSet assign(NumberedBranch& branch, const VariableSet& before, const VariableSet& wanted) {
    const VariableSet number{branch.number};
    return branch.given = assign(branch.pipeline, before | number, wanted | number) - number;
  }

  VariableSet assign(Formula::Exists& exists, const VariableSet& before) {
    return assign(exists.pipeline, before | exists.locals, exists.result) - exists.locals;
  }

  VariableSet assign(TableSide& side, const VariableSet& before) {
    return assign(side.pipeline, side.correlated ? before : VariableSet(), side.columns);
  }

  void assign(PathSearch& search) {
    VariableSet frame = imported_by(*search.each);
    if (search.graph.name) frame.insert(*search.graph.name);
    if (search.triple_test) assign(*search.triple_test, frame);
    for (StepTest& guard : search.guards) assign(guard, frame);
    assign(search.whole_path, frame);
    if (!search.edge_test) return;
    assign(search.edge_test->test, frame);
    assign(search.edge_test->formulas, frame);
  }

  void assign(std::vector<Formula>& formulas, const VariableSet& frame) {
    for (Formula& formula : formulas) {
      for (Formula::Exists& exists : formula.exists)
        assign(exists, frame | mentioned(*exists.pattern));
    }
  }

  void assign(StepTest& test, const VariableSet& frame) {
    assign(test.pipeline, frame | test.read, test.wanted);
    if (test.listing) assign(test.listing->pipeline, frame, test.read | test.wanted);
  }

  const support::Cancellation& cancellation_;
};

}  // namespace

void assign_columns(Plan& plan, const Planning& planning) {
  Liveness(planning.cancellation).assign(plan.root, {}, VariableSet(plan.output));
}

}  // namespace pathfinder::query::optimiser
