#pragma once

#include <string>
#include <vector>

#include "query/algebra/plan/plan.hpp"
#include "query/values/prefixes.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query::plan {

/// A line of a plan that is drawn as a tree.
struct OutlineLine {
  std::string lead;   ///< the branches of the tree, to the left of the label
  std::string label;  ///< it may hold any text of the query
  const Pipeline* pipeline = nullptr;
  const Step* step = nullptr;  ///< one of that pipeline; null for its heading
};

/// The steps of a pipeline are siblings, in the order that rows pass them. A pipeline that a step
/// runs hangs under it.
std::vector<OutlineLine> outline(const Plan& plan, const Prefixes& prefixes, QueryTerms& terms);

}  // namespace pathfinder::query::plan
