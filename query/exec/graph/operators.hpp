#pragma once

#include "query/exec/modifiers/operators.hpp"
#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The operators that read the store as a property graph. They need a query that has one.

OperatorPtr make_nodes(Wiring wiring, const plan::Nodes& step);
OperatorPtr make_edges(Wiring wiring, const plan::Edges& step);

/// Needs the anchor kReifier.
OperatorPtr make_reified_edges(Wiring wiring, const plan::Edges& step);

/// `values` are those of the comparisons, choice after choice.
OperatorPtr make_seek(Wiring wiring, const plan::Seek& step, Evaluators values);

}  // namespace pathfinder::query::exec
