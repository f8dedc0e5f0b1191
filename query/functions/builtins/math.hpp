#pragma once

#include <string>

#include "query/functions/builtins/table.hpp"

namespace pathfinder::query::functions {

/// A function from any number to an xsd:double.
Function float_function(std::string name, double (*compute)(double));

}  // namespace pathfinder::query::functions
