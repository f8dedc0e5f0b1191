#pragma once

#include "query/algebra/node.hpp"
#include "query/algebra/query.hpp"
#include "query/values/variable_set.hpp"
#include "rdf_store/term_id.hpp"

// The names of the layers below that most of this folder uses.
namespace pathfinder::sparql {

namespace algebra = query::algebra;

using query::Node;
using query::Variable;
using query::VariableSet;
using rdf_store::kNoTerm;
using rdf_store::TermId;

}  // namespace pathfinder::sparql
