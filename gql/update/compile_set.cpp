// SET, REMOVE and DELETE.

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/update/compile_clauses.hpp"

namespace pathfinder::gql::update {
namespace {

using translate::Type;
using Role = translate::Statement::Role;
using Kind = ast::Change::Kind;

/// Fails with `problem` if the text shows that it has none of `types`.
algebra::Expression value_of(const ast::Expression& written, std::initializer_list<Type> types,
                             std::string_view problem, StepList& steps) {
  const translate::Scope& scope = steps.scope();
  translate::Typed value = translate::translate(written, scope);
  if (types.size() > 0 && value.type != Type::kAny && value.type != Type::kNull &&
      std::ranges::find(types, value.type) == types.end()) {
    scope.statement().fail(written.place,
                           fmt::format("{}, and this is {}", problem, describe(value.type)));
  }
  value.expression.place = written.place;
  return steps.without_subqueries(std::move(value.expression));
}

}  // namespace

bool has_subquery(const ast::Change& change) {
  const auto is_subquery = [](const ast::Expression& part) { return part.query != nullptr; };
  return ast::any_part(change.target, is_subquery) || ast::any_part(change.value, is_subquery);
}

Action action_of(const ast::Change& change, StepList& steps, const algebra::Expression* condition) {
  translate::Statement& statement = steps.scope().statement();
  const bool is_of_labels = change.kind == Kind::kAddLabels || change.kind == Kind::kRemoveLabels;
  algebra::Expression target =
      is_of_labels
          ? value_of(change.target, {Type::kNode}, "only a node has labels to change", steps)
          : value_of(change.target, {Type::kNode, Type::kEdge},
                     "only a node or an edge has properties to change", steps);
  if (condition != nullptr)
    target = translate::call("IF", {*condition, std::move(target), translate::null()},
                             change.target.place);

  if (is_of_labels) {
    SetLabels action{std::move(target), {}, change.kind == Kind::kAddLabels};
    for (const ast::Name& name : change.names)
      action.labels.push_back(text_of(name, Role::kLabel, statement));
    return {std::move(action)};
  }
  if (change.kind == Kind::kProperty) {
    return {SetProperty{std::move(target), text_of(change.names[0], Role::kKey, statement),
                        value_of(change.value, {}, {}, steps)}};
  }
  return {SetProperties{std::move(target),
                        value_of(change.value, {Type::kMap, Type::kNode, Type::kEdge},
                                 "properties come from a map, a node or an edge", steps),
                        change.kind == Kind::kReplace}};
}

void add_set(const ast::Set& set, StepList& steps) {
  Write write;
  for (const ast::Change& change : set.changes) {
    // A subquery is answered before its step, and must see the changes written before it.
    if (has_subquery(change) && !write.actions.empty()) steps.add({std::exchange(write, {})});
    write.actions.push_back(action_of(change, steps));
  }
  steps.add({std::move(write)});
}

void add_delete(const ast::Delete& deletion, StepList& steps) {
  Delete step{.detach = deletion.detach};
  for (const ast::Expression& target : deletion.targets) {
    if (target.kind == ast::Expression::Kind::kHasLabels) {
      steps.scope().statement().fail(target.place, "DELETE cannot take a label away", "use REMOVE");
    }
    step.targets.push_back(value_of(target, {Type::kNode, Type::kEdge, Type::kPath, Type::kList},
                                    "only a node, an edge or a path can be deleted", steps));
  }
  steps.add({std::move(step)});
}

}  // namespace pathfinder::gql::update
