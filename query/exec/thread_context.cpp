#include "query/exec/thread_context.hpp"

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

ThreadContext::ThreadContext(const QueryContext& query, const plan::Plan& plan,
                             QueryTerms& own_terms, const support::Cancellation& own_cancellation,
                             support::Warnings& own_warnings)
    : shared(query),
      plan(plan),
      snapshot(query.snapshot),
      budget(query.budget),
      terms(own_terms),
      cancellation(own_cancellation),
      warnings(own_warnings),
      environment(terms, cancellation, budget, warnings, query.query.base_iri, query.start),
      filter_errors(query.query, terms, warnings),
      no_columns(width(), &budget) {
  if (plan.property_graph) environment.use_property_graph(*plan.property_graph);
  outermost.set(no_columns.batch(1)[0]);
}

void ThreadContext::halt() const {
  for (const Built& each : built) each.made->halt();
}

}  // namespace pathfinder::query::exec
