#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "gql/syntax/abstract/reader.hpp"

namespace pathfinder::gql::syntax {

/// Also takes a `target`.
[[nodiscard]] ast::Expression expression(Syntax node, Reader& reader);

/// Of each child that is an expression.
[[nodiscard]] std::vector<ast::Expression> expressions(Syntax parent, Reader& reader);

/// The expression at the end of the child of `parent` that is a `rule`, such as `where`.
[[nodiscard]] std::optional<ast::Expression> expression_of(Rule rule, Syntax parent,
                                                           Reader& reader);

/// Takes any alternative of `atom_`.
[[nodiscard]] ast::Expression atom(Syntax node, Reader& reader);

/// Takes a `subquery`, a `patternComprehension`, a `barePattern` or a `pathFunction`.
[[nodiscard]] ast::Expression subquery(Syntax node, Reader& reader);

/// `operand` with a `test` or a `comparand` after it.
[[nodiscard]] ast::Expression apply_test(ast::Expression operand, Syntax node, Reader& reader);

template <typename... Operands>
ast::Expression make(ast::Expression::Kind kind, std::string_view text, support::Place place,
                     Operands... operands) {
  ast::Expression result{.kind = kind, .text = std::string(text), .place = place};
  result.operands.reserve(sizeof...(operands));
  (result.operands.push_back(std::move(operands)), ...);
  return result;
}

}  // namespace pathfinder::gql::syntax
