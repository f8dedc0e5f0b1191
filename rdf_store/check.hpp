#pragma once

#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// Reads the whole store, and throws StorageError at the first thing that is wrong.
///
/// It verifies every checksum, and that the permutations, the two sides of the dictionary, the
/// list of graphs and the statistics agree. Its memory does not grow with the number of quads.
void check(const Snapshot& snapshot, const support::Cancellation& cancellation);

}  // namespace pathfinder::rdf_store
