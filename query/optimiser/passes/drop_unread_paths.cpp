#include <optional>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"
#include "query/optimiser/passes/readings.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Expression;

bool reads_no_edge(const Expression& call) {
  return calls(call, algebra::Builtin::kPathLength) ||
         call.function == algebra::graph_function("nodes");
}

}  // namespace

void drop_unread_paths(plan::Plan& plan, const Planning& /*planning*/) {
  std::optional<plan::Mentions> mentions;
  std::optional<Readings> readings;
  plan::for_each_pipeline(plan.root, [&](plan::Pipeline& pipeline) {
    for (plan::Step& step : pipeline.steps) {
      auto* search = step.as<plan::PathSearch>();
      if (search == nullptr || !search->path_variable) continue;
      if (!mentions) mentions.emplace(plan);
      const Variable path = *search->path_variable;
      if (mentions->is_private(path) && !search->path_is_also_other())
        search->path_variable.reset();
      if (!search->between_nodes) continue;

      // In a property graph, a search has these whether or not the query names them.
      for (std::optional<Variable>* own : {&search->marks_variable, &search->cost_variable}) {
        if (*own && mentions->is_private(**own)) own->reset();
      }
      if (!readings) readings.emplace(plan, reads_no_edge);
      search->edges_are_read = readings->is_read(path);
    }
  });
}

}  // namespace pathfinder::query::optimiser
