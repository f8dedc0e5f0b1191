// The labels and properties of nodes and edges, and the keys of maps.

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Builtin;
using algebra::Expression;
using Role = Statement::Role;

Expression iri_of(const ast::Name& name, Role role, const Scope& scope, bool is_read = true) {
  return constant(rdf_store::Term::iri(scope.statement().iri_of(name, role, is_read)), name.place);
}

Expression has_label(const Typed& element, const ast::Name& name, const Scope& scope) {
  if (element.type == Type::kNode || element.type == Type::kNull) {
    return builtin_call(Builtin::kHasLabel, name.place, element.expression,
                        iri_of(name, Role::kLabel, scope));
  }
  if (const Expression* type = part_of(element, EdgePart::kType))
    return builtin_call(Builtin::kSameTerm, name.place, *type, iri_of(name, Role::kType, scope));
  if (element.type == Type::kEdge) {
    return builtin_call(Builtin::kHasLabel, name.place, element.expression,
                        iri_of(name, Role::kType, scope));
  }
  // The name may mean one IRI as a label and another as a type.
  std::vector<Expression> tests;
  for (const Role role : {Role::kLabel, Role::kType}) {
    Expression test = builtin_call(Builtin::kHasLabel, name.place, element.expression,
                                   iri_of(name, role, scope, false));
    if (tests.empty() || !is_same(tests[0], test)) tests.push_back(std::move(test));
  }
  return connect(Builtin::kOr, std::move(tests), name.place);
}

/// Needs an element that is cheap to copy.
Expression fits(const Typed& element, const ast::LabelExpression& labels, const Scope& scope) {
  using Kind = ast::LabelExpression::Kind;
  const support::Place place = labels.name.place;
  if (labels.kind == Kind::kName) return has_label(element, labels.name, scope);
  if (labels.kind == Kind::kAny) return graph_call("hasAnyLabel", place, element.expression);
  if (labels.kind == Kind::kNot) return negation(fits(element, labels.operands[0], scope), place);
  std::vector<Expression> tests;
  tests.reserve(labels.operands.size());
  for (const ast::LabelExpression& operand : labels.operands)
    tests.push_back(fits(element, operand, scope));
  return connect(labels.kind == Kind::kAnd ? Builtin::kAnd : Builtin::kOr, std::move(tests), place);
}

}  // namespace

const Expression* part_of(const Typed& value, EdgePart part) noexcept {
  if (!calls(value.expression, Builtin::kEdge)) return nullptr;
  return &value.expression.arguments[static_cast<std::size_t>(part)];
}

Expression witness_of(Typed value) {
  const Expression* reifier = part_of(value, EdgePart::kReifier);
  return reifier != nullptr ? Expression(*reifier) : std::move(value.expression);
}

Typed property_of(Typed owner, const ast::Name& key, support::Place place, const Scope& scope) {
  if (kElements.has(owner.type)) {
    return {builtin_call(Builtin::kProperty, place, witness_of(std::move(owner)),
                         iri_of(key, Role::kKey, scope))};
  }
  // The key's IRI is looked up only if the owner turns out to be a node or an edge.
  return {graph_call("member", place, std::move(owner.expression),
                     string_constant(key.text, key.place), null(key.place))};
}

Typed project(Typed owner, Expression map, bool takes_all, const Scope& scope) {
  const support::Place place = map.place;
  const auto use = [&](const Typed& value) {
    if (takes_all) {
      map = graph_call("merge", place, graph_call("properties", place, value.expression),
                       std::move(map));
    }
    if (value.is_never_null) return std::move(map);
    return graph_call("case", place, is_not_null(value, place), std::move(map), null(place));
  };
  const bool is_cheap = owner.is_never_null || part_of(owner, EdgePart::kType) != nullptr;
  return {is_cheap ? use(owner) : with_value(std::move(owner), scope, use), Type::kMap};
}

Expression has_labels(const Typed& element, const ast::LabelExpression& labels,
                      const Scope& scope) {
  const auto test = [&](const Typed& value) { return fits(value, labels, scope); };
  return part_of(element, EdgePart::kType) != nullptr ? test(element)
                                                      : with_value(element, scope, test);
}

std::vector<Expression> has_properties(const Typed& element, const ast::Expression& map,
                                       const Scope& scope) {
  if (map.kind != ast::Expression::Kind::kMap) {
    scope.statement().fail(map.place, "a parameter cannot stand for the properties to match",
                           "name each of them, as in {name: $map.name}");
  }
  std::vector<Expression> tests;
  tests.reserve(map.names.size());
  for (std::size_t i = 0; i < map.names.size(); ++i) {
    tests.push_back(builtin_call(Builtin::kHasProperty, map.names[i].place, witness_of(element),
                                 iri_of(map.names[i], Role::kKey, scope),
                                 translate(map.operands[i], scope).expression));
  }
  return tests;
}

}  // namespace pathfinder::gql::translate
