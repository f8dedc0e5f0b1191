#include <optional>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {

void drop_unread_paths(plan::Plan& plan, const Planning& /*planning*/) {
  std::optional<plan::Mentions> mentions;
  plan::for_each_pipeline(plan.root, [&](plan::Pipeline& pipeline) {
    for (plan::Step& step : pipeline.steps) {
      auto* search = step.as<plan::PathSearch>();
      if (search == nullptr || !search->path_variable) continue;
      if (!mentions) mentions.emplace(plan);
      std::optional<Variable>& marks = search->marks_variable;
      if (marks && mentions->is_private(*marks)) marks.reset();
      std::optional<Variable>& cost = search->cost_variable;
      // In a property graph, a search has these whether or not the query names them.
      if (search->between_nodes && cost && mentions->is_private(*cost)) cost.reset();
      const plan::Slot path{.variable = *search->path_variable};
      const bool is_also_other = path == search->subject || path == search->object ||
                                 search->cost_variable == path.variable;
      if (mentions->is_private(path) && !is_also_other) search->path_variable.reset();
    }
  });
}

}  // namespace pathfinder::query::optimiser
