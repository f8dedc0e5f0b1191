#include "sparql/execution.hpp"

#include <utility>

#include "sparql/exec/explain.hpp"
#include "sparql/functions/evaluator.hpp"
#include "sparql/plan/planner.hpp"

namespace pathfinder::sparql {

results::Answer::Kind answer_kind(const algebra::Query& query) noexcept {
  using Form = algebra::Query::Form;
  using Kind = results::Answer::Kind;
  if (query.form == Form::kSelect) return Kind::kSolutions;
  return query.form == Form::kAsk ? Kind::kBoolean : Kind::kGraph;
}

struct Execution::State {
  State(std::shared_ptr<const rdf_store::Snapshot> snapshot_in, algebra::Query query_in,
        Options options_in, const support::Cancellation& cancellation,
        support::MemoryBudget& budget)
      : snapshot(std::move(snapshot_in)),
        query(std::move(query_in)),
        options(std::move(options_in)),
        terms(*snapshot, budget),
        environment(terms, cancellation, budget, query.base_iri),
        context{*snapshot, terms,           environment,  cancellation,
                budget,    query.variables, options.timed},
        planner(context, query, options) {}

  std::shared_ptr<const rdf_store::Snapshot> snapshot;
  algebra::Query query;
  Options options;
  QueryTerms terms;
  functions::Environment environment;
  exec::Context context;
  plan::Planner planner;
};

Execution::Execution(std::shared_ptr<const rdf_store::Snapshot> snapshot, algebra::Query query,
                     Options options, const support::Cancellation& cancellation,
                     support::MemoryBudget& budget)
    : state_(std::make_unique<State>(std::move(snapshot), std::move(query), std::move(options),
                                     cancellation, budget)) {}

Execution::~Execution() = default;

results::Answer::Kind Execution::kind() const { return answer_kind(state_->query); }

const std::vector<results::Column>& Execution::columns() const { return state_->planner.columns(); }

const algebra::Prefixes& Execution::prefixes() const { return state_->query.prefixes; }

QueryTerms& Execution::terms() { return state_->terms; }

Batch Execution::next() { return state_->planner.root().next(); }

std::string Execution::explain() const { return exec::explain(state_->planner.root()); }

}  // namespace pathfinder::sparql
