#include "query/execution.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "query/diagnosis/graph_slips.hpp"
#include "query/diagnosis/missing_terms.hpp"
#include "query/exec/builder.hpp"
#include "query/exec/explain.hpp"
#include "query/functions/evaluator.hpp"
#include "query/optimiser/optimise.hpp"

namespace pathfinder::query {
namespace {

algebra::Query with_stored_prefixes(algebra::Query query, const rdf_store::Snapshot& snapshot) {
  query.prefixes.stored = &snapshot.prefixes();
  return query;
}

}  // namespace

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
        query(with_stored_prefixes(std::move(query_in), *snapshot)),
        query_memory(budget, query.bytes),
        options(std::move(options_in)),
        warnings(listening != nullptr ? *listening : unheard),
        terms(*snapshot, budget),
        core(options.cores ? std::optional(options.cores->occupy()) : std::nullopt),
        shared{query, options, *snapshot, budget},
        plan(make_plan(cancellation)),
        context(shared, plan, terms, cancellation, warnings),
        root(exec::build(plan.root, context)) {
    for (const Variable variable : plan.output) columns.push_back({name_of(variable), variable});
    root->start(Batch(context.outermost.row));
  }

  plan::Plan make_plan(const support::Cancellation& cancellation) {
    functions::Environment environment(terms, cancellation, shared.budget, warnings, query.base_iri,
                                       shared.start);
    return optimiser::optimise({query, options, terms, environment, cancellation, warnings});
  }

  /// Of the next column.
  [[nodiscard]] std::string name_of(Variable variable) const {
    if (!query.column_names.empty()) return query.column_names[columns.size()];
    constexpr std::array kOfTriple = {"subject", "predicate", "object"};
    return answer_kind(query) == Kind::kGraph ? kOfTriple[columns.size()]
                                              : plan.variables[index_of(variable)];
  }

  /// Whether the answer, read to its end, has no rows or sums up none, as a COUNT of 0 does.
  [[nodiscard]] bool found_nothing() const {
    if (query.select.limit == 0U) return false;
    if (root->counts().rows == 0) return true;
    const auto grouping = std::ranges::find_if(context.built, [](const auto& built) {
      const plan::Step* step = built.step;
      return step != nullptr && step->is<plan::Grouping>() &&
             step->as<plan::Grouping>()->is_outermost;
    });
    return grouping != context.built.end() && grouping->made->input().counts().rows == 0;
  }

  void warn_at_end() {
    if (std::exchange(ended, true)) return;
    context.halt();
    const bool is_empty = found_nothing();
    if (query.on_property_graph) {
      // Null is an everyday value there, so it is worth a word only if nothing was found.
      if (!is_empty) return;
      diagnosis::warn_of_graph_slips(query, context.environment);
    } else if (is_empty) {
      diagnosis::warn_of_missing_terms(query, options, *snapshot, context.cancellation, warnings);
    }
    context.filter_errors.warn();
  }

  std::shared_ptr<const rdf_store::Snapshot> snapshot;
  algebra::Query query;
  support::Reservation query_memory;
  Options options;
  support::Warnings unheard;
  support::Warnings& warnings;
  QueryTerms terms;
  std::optional<support::Cores::Lease> core;
  exec::QueryContext shared;
  const plan::Plan plan;
  exec::ThreadContext context;
  exec::OperatorPtr root;
  std::vector<Column> columns;
  bool ended = false;
};

Execution::Execution(std::shared_ptr<const rdf_store::Snapshot> snapshot, algebra::Query query,
                     Options options, const support::Cancellation& cancellation,
                     support::MemoryBudget& budget, support::Warnings* warnings)
    : state_(std::make_unique<State>(std::move(snapshot), std::move(query), std::move(options),
                                     cancellation, budget, warnings)) {}

Execution::~Execution() = default;

Answer::Kind Execution::kind() const { return answer_kind(state_->query); }

const std::vector<Column>& Execution::columns() const { return state_->columns; }

const Prefixes& Execution::prefixes() const { return state_->query.prefixes; }

QueryTerms& Execution::terms() { return state_->terms; }

PropertyGraph* Execution::property_graph() { return state_->context.environment.property_graph(); }

Batch Execution::next() {
  const Batch batch = state_->root->next();
  if (batch.empty() || state_->query.form == algebra::Query::Form::kAsk) state_->warn_at_end();
  return batch;
}

const support::Cancellation& Execution::cancellation() const {
  return state_->context.cancellation;
}

std::string Execution::explain() const {
  state_->context.halt();
  return exec::explain(state_->context);
}

}  // namespace pathfinder::query
