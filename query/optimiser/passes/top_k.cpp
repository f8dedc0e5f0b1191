#include <algorithm>
#include <cstdint>
#include <limits>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {

void top_k(plan::Plan& plan, const Planning& /*planning*/) {
  using namespace plan;
  for_each_pipeline(plan.root, [](Pipeline& pipeline) {
    for_each_pair<Sort, Slice>(pipeline, [](Step& sort, Step& slice) {
      const auto [offset, limit] = *slice.as<Slice>();
      if (!limit || *limit > std::numeric_limits<std::uint64_t>::max() - offset) return;
      sort.as<Sort>()->first = offset + *limit;
      sort.rows = std::min(sort.rows, static_cast<double>(offset + *limit));
    });
  });
}

}  // namespace pathfinder::query::optimiser
