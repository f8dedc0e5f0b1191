#include <algorithm>
#include <utility>

#include "query/algebra/plan/parts.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {

void distinct_before_sort(plan::Plan& plan, const Planning& /*planning*/) {
  using namespace plan;
  for_each_pipeline(plan.root, [](Pipeline& pipeline) {
    for_each_pair<Sort, Distinct>(pipeline, [](Step& sort, Step& distinct) {
      const VariableSet compared(distinct.as<Distinct>()->variables);
      const auto reads_only_those = [&](const Sort::Key& key) {
        const algebra::Expression& value = *key.value.expression;
        return !is_volatile(value) && (mentioned(value) - compared).empty();
      };
      if (std::ranges::all_of(sort.as<Sort>()->keys, reads_only_those)) std::swap(sort, distinct);
    });
  });
}

}  // namespace pathfinder::query::optimiser
