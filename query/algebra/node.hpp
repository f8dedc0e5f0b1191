#pragma once

#include <variant>

#include "query/values/variable.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::query {

/// A position of a pattern. The term is a blank node only in a template or in INSERT DATA.
using Node = std::variant<Variable, rdf_store::Term>;

}  // namespace pathfinder::query
