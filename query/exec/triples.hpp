#pragma once

#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/exec/operator.hpp"

/// The operators that turn solutions into the triples of a graph, one a row.
namespace pathfinder::query::exec {

struct TripleVariables {
  Variable subject;
  Variable predicate;
  Variable object;
};

/// CONSTRUCT: fills in the template for each row, with blank nodes of its own. A triple with an
/// unbound variable, or with a term where RDF allows none of its kind, is left out.
OperatorPtr make_construct(ThreadContext& context, OperatorPtr input,
                           const std::vector<algebra::Triple>& triples, TripleVariables output);

/// DESCRIBE: the triples of `graphs` whose subject is one of the `resources` of a row, or a blank
/// node that such a triple leads to. Each subject is described once.
OperatorPtr make_describe(ThreadContext& context, OperatorPtr input, std::vector<Slot> resources,
                          const rdf_store::GraphSet& graphs, TripleVariables output);

}  // namespace pathfinder::query::exec
