#pragma once

#include <cstdint>

#include "query/algebra/update.hpp"
#include "query/options.hpp"
#include "sparql/query_names.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::rdf_store {
class Store;
}

namespace pathfinder::sparql::update {

/// The size of the store, in quads, on both sides of a request.
struct Outcome {
  std::uint64_t quads_before = 0;
  std::uint64_t quads_after = 0;
};

/// Runs a request as one transaction, in which each operation sees those before it. On return it
/// is on disk; after an exception (support::Error) nothing has changed.
///
/// `options.dataset` is the protocol's `using-graph-uri` and `using-named-graph-uri`. With it, a
/// request that has USING or WITH is an InputError. `options.cores` is ignored: an update runs on
/// one thread.
Outcome run_update(rdf_store::Store& store, algebra::Update request, const query::Options& options,
                   const support::Cancellation& cancellation, support::MemoryBudget& budget,
                   support::Warnings* warnings = nullptr);

}  // namespace pathfinder::sparql::update
