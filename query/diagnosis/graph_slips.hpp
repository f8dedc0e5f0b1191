#pragma once

#include <map>

#include "query/algebra/query.hpp"
#include "query/diagnosis/graph_requirements.hpp"
#include "query/functions/evaluator.hpp"

namespace pathfinder::query::diagnosis {

/// Why a query on the property graph found nothing: warns of a value that no property has, or of
/// one of another type than theirs, and of an edge pattern that points against the edges. It takes
/// a bounded number of reads. The warnings go to those of `environment`.
void warn_of_graph_slips(const algebra::Query& query, functions::Environment& environment);

// Its parts.

/// For some variables, a node that has the value which the query asks of them.
using Examples = std::map<Variable, TermId>;

Examples check_values(const GraphRequirements& required, functions::Environment& environment);

void check_directions(const GraphRequirements& required, const Examples& examples,
                      const algebra::TermPlaces& places, functions::FunctionState& context);

}  // namespace pathfinder::query::diagnosis
