#include "gql/syntax/abstract/clauses.hpp"

#include <fmt/core.h>

#include <memory>
#include <utility>

#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/patterns.hpp"

namespace pathfinder::gql::syntax {
namespace {

/// The children of a `branch` that are not yet read.
class Clauses {
 public:
  explicit Clauses(Syntax node) : at_(node.begin()), end_(node.end()) {}

  [[nodiscard]] bool empty() const { return at_ == end_; }
  [[nodiscard]] Syntax front() const { return *at_; }

  Syntax take() {
    const Syntax node = *at_;
    ++at_;
    return node;
  }

  std::optional<Syntax> take(Rule rule) {
    if (empty() || !front().is(rule)) return std::nullopt;
    return take();
  }

  std::optional<ast::Expression> take_expression(Rule rule, Reader& reader) {
    const std::optional<Syntax> node = take(rule);
    if (!node) return std::nullopt;
    return expression(node->last(), reader);
  }

 private:
  Syntax::Iterator at_;
  Syntax::Iterator end_;
};

ast::SortKey sort_key(Syntax node, Reader& reader) {
  ast::SortKey key{.expression = expression(node[0], reader),
                   .descending = node.has(Token::kDesc) || node.has(Token::kDescending)};
  if (node.has(Token::kNulls)) key.nulls_first = node.has(Token::kFirst);
  return key;
}

void read_modifiers(Clauses& rest, ast::Projection& projection, Reader& reader) {
  if (const auto order = rest.take(Rule::kOrderBy)) {
    for (const Syntax key : order->all(Rule::kSortKey)) {
      projection.order.push_back(sort_key(key, reader));
    }
  }
  projection.skip = rest.take_expression(Rule::kSkip, reader);
  projection.limit = rest.take_expression(Rule::kLimit, reader);
  if (!projection.is_return) projection.where = rest.take_expression(Rule::kWhere, reader);
}

ast::Projection projection(Syntax node, Clauses& rest, Reader& reader) {
  ast::Projection result{.is_return = node[0].is(Token::kReturn),
                         .distinct = node[1].is(Token::kDistinct),
                         .star = node.has(Token::kStar),
                         .items = items(node, reader)};
  if (const auto keys = rest.take(Rule::kGroupBy)) result.group_by = expressions(*keys, reader);
  read_modifiers(rest, result, reader);
  return result;
}

ast::Unwind unwind(Syntax node, Reader& reader) {
  std::vector<ast::Name> variables = names(node, reader);
  ast::Unwind result{expression(node.get(Rule::kExpression), reader), std::move(variables[0])};
  if (const auto counter = node.find(Token::kCounter)) {
    result.index = std::move(variables[1]);
    result.counts_from_one = folded(*counter).ends_with("ordinality");
  }
  return result;
}

ast::Let let(Syntax node, Reader& reader) {
  ast::Let result;
  for (const Syntax definition : node.all(Rule::kDefinition)) {
    result.items.push_back({expression(definition[2], reader), name(definition[0], reader)});
  }
  return result;
}

ast::InlineCall inline_call(Syntax node, bool optional, Reader& reader) {
  ast::InlineCall call{.optional = optional};
  if (node[1].is(Rule::kImports) && !node[1].has(Token::kStar)) {
    call.imports = names(node[1], reader);
  }
  call.query =
      std::make_shared<ast::Query>(query(node.get(Rule::kQuery), Ending::kResultOrWrite, reader));
  if (const auto batches = node.find(Rule::kBatches)) {
    reader.warn(*batches, "this is ignored, since a request is one transaction", "leave it out");
  }
  return call;
}

/// Takes one clause from `rest`, with those that belong to it.
ast::Clause clause(Clauses& rest, Reader& reader) {
  const Syntax first = rest.front();
  const support::Place place = reader.place_of(first[0]);
  if (first.is(Rule::kOrderBy) || first.is(Rule::kSkip) || first.is(Rule::kLimit)) {
    ast::Projection all{.star = true};
    read_modifiers(rest, all, reader);
    return {std::move(all), place};
  }
  const bool optional = rest.take().is(Rule::kOptional);
  const Syntax node = optional ? first[1] : first;
  switch (node.rule()) {
    case Rule::kMatching: {
      ast::Match match = graph_pattern(node[1], reader);
      match.optional = optional;
      match.where = rest.take_expression(Rule::kWhere, reader);
      return {std::move(match), place};
    }
    case Rule::kProjection:
      return {projection(node, rest, reader), place};
    case Rule::kFilter:
      return {ast::Projection{.star = true, .where = expression(node.last(), reader)}, place};
    case Rule::kUnwind:
    case Rule::kForIn:
      return {unwind(node, reader), place};
    case Rule::kLet:
      return {let(node, reader), place};
    case Rule::kInlineCall:
      return {inline_call(node, optional, reader), place};
    case Rule::kWhere:
      reader.fail(node[0], "WHERE belongs to a MATCH or a WITH, which has one",
                  "write FILTER in its place, or join two conditions with AND");
    case Rule::kGroupBy:
      reader.fail(node[0], "GROUP BY follows the items of RETURN or WITH",
                  "it can be left out: the items that are not aggregates are the keys");
    default:
      return writing_clause(node, reader);
  }
}

[[noreturn]] void reject_after_end(Syntax node, std::string_view end, const Reader& reader) {
  const bool is_modifier = node.is(Rule::kGroupBy) || node.is(Rule::kOrderBy) ||
                           node.is(Rule::kSkip) || node.is(Rule::kLimit);
  if (is_modifier && end == "RETURN") {
    reader.fail(node[0], "this is out of order", "the order is GROUP BY, ORDER BY, SKIP, LIMIT");
  }
  reader.fail(
      node.is(Token::kFinish) ? node : node[0],
      fmt::format("{} ends a query, so this cannot follow it", end),
      node.is(Rule::kWhere)
          ? "put WHERE before it; to filter what is computed, write WITH ... WHERE ... first"
          : "write WITH to go on with the rows, or put a ';' between two statements");
}

}  // namespace

std::vector<ast::Item> items(Syntax parent, Reader& reader) {
  std::vector<ast::Item> all;
  for (const Syntax node : parent) {
    if (!node.is(Rule::kItem)) continue;
    all.push_back({expression(node[0], reader)});
    if (!node.has_one_child()) all.back().alias = name(node[2], reader);
  }
  return all;
}

std::vector<ast::Clause> branch(Syntax node, Reader& reader) {
  std::vector<ast::Clause> clauses;
  clauses.reserve(node.child_count());
  for (Clauses rest(node); !rest.empty();) {
    const Syntax first = rest.front();
    if (first.is(Token::kFinish)) {
      rest.take();
      if (clauses.empty()) clauses.push_back({ast::Let{}, reader.place_of(first)});
      if (!rest.empty()) reject_after_end(rest.front(), "FINISH", reader);
    } else {
      clauses.push_back(clause(rest, reader));
      if (first[0].is(Token::kReturn) && !rest.empty()) {
        reject_after_end(rest.front(), "RETURN", reader);
      }
    }
  }
  return clauses;
}

}  // namespace pathfinder::gql::syntax
