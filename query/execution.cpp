#include "query/execution.hpp"

#include <utility>

#include "query/diagnosis/missing_terms.hpp"
#include "query/exec/explain.hpp"
#include "query/exec/filter_errors.hpp"
#include "query/functions/evaluator.hpp"
#include "query/optimiser/planner.hpp"

namespace pathfinder::query {

Answer::Kind answer_kind(const algebra::Query& query) noexcept {
  using Form = algebra::Query::Form;
  using Kind = Answer::Kind;
  if (query.form == Form::kSelect) return Kind::kSolutions;
  return query.form == Form::kAsk ? Kind::kBoolean : Kind::kGraph;
}

struct Execution::State {
  State(std::shared_ptr<const rdf_store::Snapshot> snapshot_in, algebra::Query query_in,
        Options options_in, const support::Cancellation& cancellation,
        support::MemoryBudget& budget, support::Warnings* listening)
      : snapshot(std::move(snapshot_in)),
        query(std::move(query_in)),
        query_memory(budget, query.bytes),
        options(std::move(options_in)),
        warnings(listening != nullptr ? *listening : unheard),
        terms(*snapshot, budget),
        filter_errors(query, terms, warnings),
        environment(terms, cancellation, budget, warnings, query.base_iri),
        context{*snapshot, terms,         environment,     cancellation, budget,
                warnings,  filter_errors, query.variables, options.timed},
        planner(context, query, options) {}

  void warn_at_end() {
    if (std::exchange(ended, true)) return;
    if (planner.found_nothing()) {
      diagnosis::warn_of_missing_terms(query, options, *snapshot, context.cancellation, warnings);
    }
    filter_errors.warn();
  }

  std::shared_ptr<const rdf_store::Snapshot> snapshot;
  algebra::Query query;
  support::Reservation query_memory;
  Options options;
  support::Warnings unheard;
  support::Warnings& warnings;
  QueryTerms terms;
  exec::FilterErrors filter_errors;
  functions::Environment environment;
  exec::ThreadContext context;
  optimiser::Planner planner;
  bool ended = false;
};

Execution::Execution(std::shared_ptr<const rdf_store::Snapshot> snapshot, algebra::Query query,
                     Options options, const support::Cancellation& cancellation,
                     support::MemoryBudget& budget, support::Warnings* warnings)
    : state_(std::make_unique<State>(std::move(snapshot), std::move(query), std::move(options),
                                     cancellation, budget, warnings)) {}

Execution::~Execution() = default;

Answer::Kind Execution::kind() const { return answer_kind(state_->query); }

const std::vector<Column>& Execution::columns() const { return state_->planner.columns(); }

const Prefixes& Execution::prefixes() const { return state_->query.prefixes; }

QueryTerms& Execution::terms() { return state_->terms; }

Batch Execution::next() {
  const Batch batch = state_->planner.root().next();
  if (batch.empty() || state_->query.form == algebra::Query::Form::kAsk) state_->warn_at_end();
  return batch;
}

const support::Cancellation& Execution::cancellation() const {
  return state_->context.cancellation;
}

std::string Execution::explain() const { return exec::explain(state_->planner.root()); }

}  // namespace pathfinder::query
