#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gql/syntax/ast.hpp"

namespace pathfinder::gql::ast {

/// Whether `test` holds of the expression or of a part of it, outside its subqueries.
bool any_part(const Expression& expression, const std::function<bool(const Expression&)>& test);

/// The operands of its ANDs, or else itself.
std::vector<const Expression*> conjuncts_of(const Expression& expression);

/// Calls `visit` with each element of a term, and with each inside its subpaths.
void for_each_element(std::span<const PathElement> term,
                      const std::function<void(const PathElement&)>& visit);

/// The variable that an element names, if any.
const std::optional<Name>& variable_of(const PathElement& element);

/// Whether two expressions of `source` are written alike.
bool is_same(const Expression& a, const Expression& b, const support::SourceText& source);

}  // namespace pathfinder::gql::ast
