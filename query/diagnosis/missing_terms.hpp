#pragma once

#include "query/algebra/query.hpp"
#include "query/options.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"
#include "support/warnings.hpp"

/// Why a query found nothing.
namespace pathfinder::query::diagnosis {

/// Warns of the constants that the query needs and the store lacks, and of a default graph that is
/// empty beside named ones.
void warn_of_missing_terms(const algebra::Query& query, const Options& options,
                           const rdf_store::Snapshot& snapshot,
                           const support::Cancellation& cancellation, support::Warnings& warnings);

}  // namespace pathfinder::query::diagnosis
