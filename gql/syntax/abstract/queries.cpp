// UNION and NEXT, and how a query ends.

#include <utility>

#include "gql/syntax/abstract/clauses.hpp"

namespace pathfinder::gql::syntax {
namespace {

/// Null unless the clauses end in RETURN.
const ast::Projection* result_of(const std::vector<ast::Clause>& clauses) {
  const auto* projection = std::get_if<ast::Projection>(&clauses.back().value);
  return projection != nullptr && projection->is_return ? projection : nullptr;
}

void check_ending(Syntax node, const std::vector<ast::Clause>& clauses, Ending ending,
                  const Reader& reader) {
  const ast::Projection* result = result_of(clauses);
  const Syntax last = node.last();
  if (ending == Ending::kOneColumn) {
    if (result != nullptr && !result->star && result->items.size() == 1) return;
    reader.source().fail(clauses.back().place, "this subquery must end in RETURN with one item",
                         "for several values, return a list or a map");
  }
  if (ending == Ending::kAny || result != nullptr || last.is(Token::kFinish) ||
      is_writing_clause(last)) {
    return;
  }
  const auto* call = std::get_if<ast::InlineCall>(&clauses.back().value);
  if (call != nullptr && result_of(call->query->parts.back().branches[0]) == nullptr) return;
  reader.source().fail(clauses.back().place, "a query cannot end with this clause",
                       "add RETURN and what you want to see, such as RETURN *");
}

ast::Composite composite(Syntax node, Ending ending, Reader& reader) {
  using Operator = ast::Composite::Operator;
  ast::Composite result;
  for (const Syntax child : node) {
    if (child.is(Rule::kBranch)) {
      check_ending(child, result.branches.emplace_back(branch(child, reader)), ending, reader);
      continue;
    }
    const Operator joined_by = child.has(Token::kAll) ? Operator::kUnionAll : Operator::kUnion;
    if (result.branches.size() > 1 && joined_by != result.joined_by) {
      reader.fail(child, "UNION and UNION ALL are mixed",
                  "use one of them throughout, or put the branches of one in CALL { ... }");
    }
    result.joined_by = joined_by;
  }
  return result;
}

/// YIELD is a part that only returns.
ast::Composite yield(Syntax node, Reader& reader) {
  ast::Composite result;
  result.branches.emplace_back().push_back(
      {ast::Projection{.is_return = true, .items = items(node, reader)}, reader.place_of(node[0])});
  return result;
}

}  // namespace

ast::Query query(Syntax node, Ending ending, Reader& reader) {
  ast::Query result{.place = reader.place_of(node)};
  std::size_t left = node.child_count();
  for (const Syntax child : node) {
    const bool is_last = --left == 0;
    if (child.is(Rule::kYield)) result.parts.push_back(yield(child, reader));
    if (child.is(Rule::kComposite)) {
      result.parts.push_back(composite(child, is_last ? ending : Ending::kResultOrWrite, reader));
    }
  }
  return result;
}

}  // namespace pathfinder::gql::syntax
