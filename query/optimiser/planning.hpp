#pragma once

#include "query/algebra/plan/plan.hpp"
#include "query/algebra/query.hpp"
#include "query/functions/evaluator.hpp"
#include "query/options.hpp"
#include "query/values/query_terms.hpp"
#include "support/cancellation.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query::optimiser {

/// What the making of one plan may consult. All of it outlives the plan.
struct Planning {
  const algebra::Query& query;
  const Options& options;
  QueryTerms& terms;
  functions::Environment& environment;
  const support::Cancellation& cancellation;
  support::Warnings& warnings;
};

}  // namespace pathfinder::query::optimiser
