#pragma once

#include "rdf_store/snapshot.hpp"
#include "sparql/algebra/query.hpp"
#include "sparql/options.hpp"
#include "support/cancellation.hpp"
#include "support/warnings.hpp"

/// Why a query found nothing.
namespace pathfinder::sparql::diagnosis {

/// Warns of the constants that the query needs and the store lacks, and of a default graph that is
/// empty beside named ones.
void warn_of_missing_terms(const algebra::Query& query, const Options& options,
                           const rdf_store::Snapshot& snapshot,
                           const support::Cancellation& cancellation, support::Warnings& warnings);

}  // namespace pathfinder::sparql::diagnosis
