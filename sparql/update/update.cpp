#include "sparql/update/update.hpp"

#include <utility>
#include <variant>

#include "sparql/update/operations.hpp"

namespace pathfinder::sparql::update {

Outcome run_update(rdf_store::Store& store, algebra::Update request, const query::Options& options,
                   const support::Cancellation& cancellation, support::MemoryBudget& budget,
                   support::Warnings* warnings) {
  query::Options on_one_thread = options;
  on_one_thread.cores = nullptr;
  rdf_store::Transaction transaction(store, budget, cancellation);
  Outcome outcome{.quads_before = transaction.view()->counts().quads};
  for (algebra::Operation& waiting : request.operations) {
    cancellation.check();
    algebra::Operation operation = std::move(waiting);  // so that its memory is freed when done
    const UpdateContext context{transaction, on_one_thread, cancellation,
                                budget,      warnings,      operation.silent};
    std::visit([&](auto& action) { update::apply(std::move(action), context); }, operation.action);
  }
  outcome.quads_after = transaction.view()->counts().quads;
  transaction.commit();
  return outcome;
}

}  // namespace pathfinder::sparql::update
