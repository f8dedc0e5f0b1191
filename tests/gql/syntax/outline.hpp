#pragma once

#include <string>

#include "gql/syntax/ast.hpp"

namespace pathfinder::gql::syntax {

/// One spelling for each abstract syntax, on one line, with brackets around every operation.
[[nodiscard]] std::string outline(const ast::Query& query);

}  // namespace pathfinder::gql::syntax
