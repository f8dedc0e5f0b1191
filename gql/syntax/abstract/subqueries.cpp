#include <memory>
#include <string>
#include <utility>

#include "gql/syntax/abstract/clauses.hpp"
#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/patterns.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::Expression;
using Kind = Expression::Kind;

/// A query of one MATCH, with the `where` and the `mapping` that `node` may have.
Expression pattern_query(Kind kind, ast::Match match, Syntax node, Reader& reader) {
  auto query = std::make_shared<ast::Query>();
  query->place = reader.place_of(node);
  std::vector<ast::Clause>& clauses = query->parts.emplace_back().branches.emplace_back();
  match.where = expression_of(Rule::kWhere, node, reader);
  clauses.push_back({std::move(match), query->place});
  if (auto value = expression_of(Rule::kMapping, node, reader)) {
    ast::Projection result{.is_return = true};
    result.items.push_back({std::move(*value)});
    clauses.push_back({std::move(result), query->place});
  }
  return {.kind = kind, .query = std::move(query)};
}

}  // namespace

Expression subquery(Syntax node, Reader& reader) {
  if (!node.is(Rule::kSubquery)) {
    return pattern_query(node.is(Rule::kPatternComprehension) ? Kind::kCollect : Kind::kPattern,
                         lone_pattern(node, reader), node, reader);
  }
  const std::string word = folded(node[0]);
  const Kind kind = word == "exists"  ? Kind::kExists
                    : word == "count" ? Kind::kCount
                                      : Kind::kCollect;
  if (node[2].is(Rule::kGraphPattern)) {
    if (kind == Kind::kCollect) {
      reader.fail(node[2], "this subquery needs MATCH and RETURN",
                  "write it as in COLLECT { MATCH (a)-->(b) RETURN b }");
    }
    return pattern_query(kind, graph_pattern(node[2], reader), node, reader);
  }
  const bool was_in_expression = std::exchange(reader.is_in_expression, true);
  Expression result = make(kind, "", reader.place_of(node));
  result.query = std::make_shared<ast::Query>(
      query(node[2], kind == Kind::kCollect ? Ending::kOneColumn : Ending::kAny, reader));
  reader.is_in_expression = was_in_expression;
  if (word == "value") return make(Kind::kCall, "head", {}, std::move(result));
  return result;
}

}  // namespace pathfinder::gql::syntax
