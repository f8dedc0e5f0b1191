#pragma once

#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::exec {

// What a snapshot tells of all values of a property, in a seek or two. A search that knows it need
// not test each value for it.

/// Whether no subject has the predicate twice, in any graphs.
bool is_functional(const rdf_store::Snapshot& snapshot, rdf_store::TermId predicate);

/// The kind of all its objects; kNone unless they are inline values of one kind.
rdf_store::InlineKind kind_of_objects(const rdf_store::Snapshot& snapshot,
                                      rdf_store::TermId predicate);

}  // namespace pathfinder::query::exec
