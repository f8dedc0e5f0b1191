#include <utility>

#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/path_element.hpp"
#include "gql/translate/search/step_condition.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Path;

Path path_of(const ast::Regex& regex, Statement& statement) {
  Path path{.kind = static_cast<Path::Kind>(regex.kind), .min = regex.min, .max = regex.max};
  for (const ast::Name& type : regex.types)
    path.iris.push_back(statement.iri_of(type, Statement::Role::kType));
  for (const ast::Regex& operand : regex.operands)
    path.operands.push_back(path_of(operand, statement));
  return path;
}

/// What the WHERE asks of each edge or node of the path with this name.
algebra::StepCondition steering_of(const algebra::PathPattern& pattern, const ast::Name* name,
                                   const Search& search, const Scope& scope) {
  const Search whole{.mode = pattern.mode,
                     .from = std::get<Variable>(pattern.subject),
                     .to = std::get<Variable>(pattern.object),
                     .path_name = name,
                     .where = search.where};
  const Outline outline = outline_of(whole, scope);
  const MarkedPath unmarked{.marks = {Mark()}, .step_marks = 1};
  return step_condition_of(outline, place_clauses(outline, whole, scope), unmarked, scope);
}

}  // namespace

SearchResult add_arrow(const ast::Arrow& arrow, const Search& search, algebra::Group& group,
                       Scope& scope) {
  Statement& statement = scope.statement();
  if (search.mode.selector != pathmodes::Selector::kAll) {
    statement.fail(search.elements[0].place, "an arrow has a selector of its own",
                   "write the mode inside it, as in =[ALL SHORTEST p :knows+]=>");
  }
  const bool is_named = arrow.variable && scope.find(arrow.variable->text) == nullptr;
  const Variable path =
      is_named ? statement.declare(arrow.variable->text) : statement.hidden("path");
  algebra::PathPattern pattern{search.from, arrow.mode, path_of(arrow.regex, statement), path};
  pattern.object = search.to;

  // The arrow's own path leads the way that it points, and that of the pattern from left to right.
  algebra::Expression value = variable(path);
  if (arrow.points_left && search.path_name == nullptr) {
    std::swap(pattern.subject, pattern.object);
  } else if (arrow.points_left) {
    pattern.path = {.kind = Path::Kind::kInverse, .operands = {std::move(pattern.path)}};
    value = graph_call("reversePath", {}, std::move(value));
  }

  // A restrictor around the arrow acts after its selector.
  const auto require = [&](pathmodes::Restrictor restrictor) {
    if (restrictor == pathmodes::Restrictor::kWalk) return;
    if (arrow.mode.selector != pathmodes::Selector::kAll || !restrict(pattern.mode, restrictor)) {
      for (const pathmodes::Restrictor each : {restrictor, arrow.mode.restrictor})
        group.filters.push_back(obeys(variable(path), each));
    }
  };
  require(search.mode.restrictor);
  if (search.has_different_edges) require(pathmodes::Restrictor::kTrail);

  algebra::StepCondition each =
      steering_of(pattern, is_named ? &*arrow.variable : search.path_name, search, scope);
  SearchResult result = add_path_element(std::move(pattern), std::move(each), search, group, scope);
  if (is_named) {
    scope.set(arrow.variable->text, {std::move(value), Type::kPath, Type::kAny, true});
  } else if (arrow.variable) {
    const Typed bound = scope.get(*arrow.variable);
    if (bound.type != Type::kPath && bound.type != Type::kAny) scope.require_free(*arrow.variable);
    group.filters.push_back(call(algebra::Builtin::kGraphEqual, {value, bound.expression}));
  }
  return result;
}

}  // namespace pathfinder::gql::translate::search
