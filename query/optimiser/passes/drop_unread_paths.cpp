#include <algorithm>
#include <optional>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Expression;

/// The variables of which it may read more than the length and the nodes, were they paths.
void add_wholly_read(const Expression& expression, VariableSet& read) {
  if (expression.kind == Expression::Kind::kVariable) read.insert(expression.variable);
  const bool reads_no_edge = calls(expression, algebra::Builtin::kPathLength) ||
                             expression.function == algebra::graph_function("nodes");
  for (const Expression& argument : expression.arguments) {
    if (!reads_no_edge || argument.kind != Expression::Kind::kVariable)
      add_wholly_read(argument, read);
  }
}

/// The same of a whole plan, but for the paths that searches bind.
VariableSet wholly_read_by(plan::Plan& plan) {
  VariableSet read(plan.output);
  plan::for_each_pipeline(plan.root, [&](plan::Pipeline& pipeline) {
    for (const plan::Step& step : pipeline.steps) {
      for_each_formula(step, [&](const plan::Formula& formula) {
        add_wholly_read(*formula.expression, read);
        for (const plan::Formula::Exists& exists : formula.exists) read |= exists.result;
      });
      if (const auto* grouping = step.as<plan::Grouping>()) {
        read |= VariableSet(grouping->visible);
      } else if (!step.is<plan::Filter, plan::Extend, plan::Sort, plan::Unwind>()) {
        const plan::Uses uses = uses_of(step);
        read |= step.is<plan::PathSearch>() ? uses.reads : uses.reads | uses.binds;
      }
    }
  });
  return read;
}

}  // namespace

void drop_unread_paths(plan::Plan& plan, const Planning& /*planning*/) {
  std::optional<plan::Mentions> mentions;
  std::optional<VariableSet> wholly_read;
  plan::for_each_pipeline(plan.root, [&](plan::Pipeline& pipeline) {
    for (plan::Step& step : pipeline.steps) {
      auto* search = step.as<plan::PathSearch>();
      if (search == nullptr || !search->path_variable) continue;
      if (!mentions) mentions.emplace(plan);
      const plan::Slot path{.variable = *search->path_variable};
      const bool is_also_other = path == search->subject || path == search->object ||
                                 search->cost_variable == path.variable;
      if (mentions->is_private(path) && !is_also_other) search->path_variable.reset();
      if (!search->between_nodes) continue;

      // In a property graph, a search has these whether or not the query names them.
      for (std::optional<Variable>* own : {&search->marks_variable, &search->cost_variable}) {
        if (*own && mentions->is_private(**own)) own->reset();
      }
      if (!wholly_read) wholly_read = wholly_read_by(plan);
      search->edges_are_read = wholly_read->contains(path.variable);
    }
  });
}

}  // namespace pathfinder::query::optimiser
