// The clauses that write.

#include <utility>

#include "gql/syntax/abstract/clauses.hpp"
#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/labels.hpp"
#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/patterns.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::Change;
using Kind = ast::Expression::Kind;

void add_label_names(ast::LabelExpression labels, std::vector<ast::Name>& names,
                     const Reader& reader) {
  if (labels.kind == ast::LabelExpression::Kind::kName) {
    names.push_back(std::move(labels.name));
  } else if (labels.kind == ast::LabelExpression::Kind::kAnd) {
    for (ast::LabelExpression& part : labels.operands)
      add_label_names(std::move(part), names, reader);
  } else {
    reader.source().fail(labels.name.place, "this does not say which labels to change",
                         "name each of them, as in n:A:B");
  }
}

Change change(Syntax node, bool removes, Reader& reader) {
  Change result{.target = expression(node[0], reader), .place = reader.place_of(node)};
  result.value.place = result.place;
  if (const auto labels = node.find(Rule::kLabels)) {
    result.kind = removes ? Change::Kind::kRemoveLabels : Change::Kind::kAddLabels;
    add_label_names(all_labels(labels->all(Rule::kLabelUnion), reader), result.names, reader);
    return result;
  }

  ast::Expression& target = result.target;
  if (target.kind == Kind::kIndex && target.operands[1].kind == Kind::kString) {
    target.kind = Kind::kProperty;
    target.names = {{target.operands[1].text, target.operands[1].place}};
  }
  const bool is_property = target.kind == Kind::kProperty;
  if (target.kind == Kind::kIndex) {
    reader.fail(node[0], "the key must be written out, and a list is set as a whole",
                "for keys that are computed, write SET n += map");
  }
  if (removes && (!is_property || !node.has_one_child())) {
    reader.fail(node, "REMOVE takes a property or labels",
                "write REMOVE n.key or REMOVE n:Label; DELETE takes a node or an edge");
  }
  if (!removes && node.has_one_child()) {
    reader.fail(node, "SET needs a value or a label", "write SET n.key = value or SET n:Label");
  }
  if (is_property && node.has(Token::kPlusEqual)) {
    reader.fail(node[1], "+= adds a map to a node or an edge", "write SET n.key = n.key + 1");
  }
  if (!removes) result.value = expression(node[2], reader);
  if (is_property) {
    result.names = std::move(target.names);
    target = ast::Expression(std::move(target.operands[0]));
  } else {
    result.kind = node.has(Token::kPlusEqual) ? Change::Kind::kAdd : Change::Kind::kReplace;
  }
  return result;
}

/// Takes a `set` or a `remove`.
void add_changes(Syntax node, std::vector<Change>& changes, Reader& reader) {
  for (const Syntax child : node) {
    if (child.is(Rule::kChange)) changes.push_back(change(child, node.is(Rule::kRemove), reader));
  }
}

ast::Merge merge(Syntax node, Reader& reader) {
  ast::Merge result{.pattern = path_pattern(node[1], reader)};
  for (const Syntax action : node.all(Rule::kAction)) {
    add_changes(action[2], action.has(Token::kCreate) ? result.on_create : result.on_match, reader);
  }
  return result;
}

ast::Foreach for_each(Syntax node, Reader& reader) {
  const Syntax body = node.get(Rule::kBranch);
  for (const Syntax child : body) {
    if (!is_writing_clause(child)) {
      reader.fail(child, "FOREACH takes only clauses that write", "to read as well, use UNWIND");
    }
  }
  return {name(node[2], reader), expression(node[4], reader), branch(body, reader)};
}

}  // namespace

bool is_writing_clause(Syntax node) noexcept {
  return node.is(Rule::kCreate) || node.is(Rule::kMerge) || node.is(Rule::kSet) ||
         node.is(Rule::kRemove) || node.is(Rule::kDeletion) || node.is(Rule::kForeach);
}

ast::Clause writing_clause(Syntax node, Reader& reader) {
  const support::Place place = reader.place_of(node[0]);
  if (reader.is_in_expression) {
    reader.fail(node[0], "a subquery in an expression cannot write", "use CALL { ... }");
  }
  if (!reader.first_write) reader.first_write = place;
  switch (node.rule()) {
    case Rule::kCreate:
      return {ast::Create{path_patterns(node, reader)}, place};
    case Rule::kMerge:
      return {merge(node, reader), place};
    case Rule::kDeletion:
      return {ast::Delete{node[0].is(Token::kDetach), expressions(node, reader)}, place};
    case Rule::kForeach:
      return {for_each(node, reader), place};
    default: {
      ast::Set set;
      add_changes(node, set.changes, reader);
      return {std::move(set), place};
    }
  }
}

}  // namespace pathfinder::gql::syntax
