// CREATE, and the patterns that MERGE creates.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/update/compile_clauses.hpp"
#include "gql/update/reserved_names.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {
namespace {

using translate::Scope;
using translate::Statement;
using translate::Type;
using translate::Typed;
using Role = Statement::Role;
using Direction = ast::EdgePattern::Direction;
using LabelKind = ast::LabelExpression::Kind;

void list_labels(const ast::LabelExpression& labels, const Statement& statement,
                 std::vector<ast::Name>& names) {
  if (labels.kind == LabelKind::kName) return names.push_back(labels.name);
  if (labels.kind != LabelKind::kAnd) {
    statement.fail(labels.name.place, "a new node needs its labels spelled out",
                   "list them, as in :A:B");
  }
  for (const ast::LabelExpression& operand : labels.operands)
    list_labels(operand, statement, names);
}

void require_creatable(const ast::EdgePattern& edge, Place place, std::string_view clause,
                       const Scope& scope) {
  const Statement& statement = scope.statement();
  if (edge.variable) scope.require_free(*edge.variable);
  if (edge.quantifier) {
    statement.fail(edge.quantifier->place, fmt::format("{} cannot repeat an edge", clause),
                   "write each edge, or use UNWIND");
  }
  if (!edge.labels || edge.labels->kind != LabelKind::kName)
    statement.fail(place, "a new edge needs exactly one type", "write it as in -[:KNOWS]->");
  if (edge.direction == Direction::kEither && clause != "MERGE")
    statement.fail(place, "a new edge needs one direction", "write -[...]-> or <-[...]-");
}

/// Needs a pattern that can be created.
bool has_subquery(const ast::PathPattern& pattern) {
  return std::ranges::any_of(pattern.elements, [](const ast::PathElement& element) {
    const auto* node = std::get_if<ast::NodePattern>(&element.value);
    const auto& properties =
        node != nullptr ? node->properties : std::get<ast::EdgePattern>(element.value).properties;
    return properties && ast::any_part(*properties, [](const ast::Expression& part) {
             return part.query != nullptr;
           });
  });
}

class PatternCompiler {
 public:
  PatternCompiler(Scope& scope, StepList& steps, Write& write)
      : scope_(scope), statement_(scope.statement()), steps_(steps), write_(write) {}

  NewPath add(const ast::PathPattern& pattern) {
    NewPath path;
    algebra::Expression left;
    for (std::size_t i = 0; i < pattern.elements.size(); i += 2) {
      statement_.request.cancellation.check();
      algebra::Expression right = add_node(std::get<ast::NodePattern>(pattern.elements[i].value),
                                           pattern.elements.size() == 1);
      path.nodes.push_back(right.variable);
      if (i > 0)
        path.edges.push_back(
            add_edge(std::get<ast::EdgePattern>(pattern.elements[i - 1].value), left, right));
      left = std::move(right);
    }
    return path;
  }

 private:
  algebra::Expression add_node(const ast::NodePattern& node, bool is_alone) {
    if (node.variable && scope_.find(node.variable->text) != nullptr)
      return bound_node(node, is_alone);
    NewNode action;
    std::set<std::string> seen = {rdf_store::iri_text(rdf_store::vocabulary::kRdfsResource)};
    for (const ast::Name& name : labels_of(node, statement_)) {
      std::string label = text_of(name, Role::kLabel, statement_);
      if (seen.insert(label).second) action.labels.push_back(std::move(label));
    }
    std::vector<Action> properties = properties_of(node);
    const Variable variable = action.node = declare(node, Type::kNode);
    write_.actions.push_back({std::move(action)});
    add_for(variable, std::move(properties));
    return translate::variable(variable);
  }

  algebra::Expression bound_node(const ast::NodePattern& node, bool is_alone) const {
    const ast::Name& name = *node.variable;
    Typed bound = scope_.get(name);
    if (bound.type != Type::kNode && bound.type != Type::kAny && bound.type != Type::kNull)
      scope_.require_free(name);
    if (is_alone || node.labels || node.properties) {
      statement_.fail(name.place,
                      fmt::format("the variable {} is already bound, so it cannot be a new node",
                                  support::excerpt(name.text)),
                      "choose another name; to change the node, use SET");
    }
    return std::move(bound.expression);
  }

  Variable add_edge(const ast::EdgePattern& edge, const algebra::Expression& left,
                    const algebra::Expression& right) {
    const bool points_left = edge.direction == Direction::kLeft;
    std::vector<Action> properties = properties_of(edge);
    const Variable variable = declare(edge, Type::kEdge);
    write_.actions.push_back(
        {NewEdge{variable, points_left ? right : left, points_left ? left : right,
                 text_of(edge.labels->name, Role::kType, statement_), !properties.empty()}});
    add_for(variable, std::move(properties));
    return variable;
  }

  Variable declare(const ast::Filler& filler, Type type) {
    if (!filler.variable) return statement_.hidden("new");
    return write_.results.emplace_back(scope_.declare(*filler.variable, type));
  }

  /// With no target yet, since they cannot read the element's own variable.
  std::vector<Action> properties_of(const ast::Filler& filler) {
    std::vector<Action> actions;
    if (!filler.properties) return actions;
    const auto value_of = [&](const ast::Expression& written) {
      algebra::Expression value = translate::translate(written, scope_).expression;
      value.place = written.place;
      return steps_.without_subqueries(std::move(value));
    };
    const ast::Expression& map = *filler.properties;
    if (map.kind != ast::Expression::Kind::kMap) return {{SetProperties{.source = value_of(map)}}};
    for (std::size_t i = 0; i < map.names.size(); ++i) {
      actions.push_back({SetProperty{.key = text_of(map.names[i], Role::kKey, statement_),
                                     .value = value_of(map.operands[i])}});
    }
    return actions;
  }

  void add_for(Variable element, std::vector<Action> properties) {
    for (Action& action : properties) {
      auto* one = std::get_if<SetProperty>(&action.value);
      (one != nullptr ? one->target : std::get<SetProperties>(action.value).target) =
          translate::variable(element);
      write_.actions.push_back(std::move(action));
    }
  }

  Scope& scope_;
  Statement& statement_;
  StepList& steps_;
  Write& write_;
};

}  // namespace

std::string text_of(const ast::Name& name, Role role, Statement& statement) {
  const std::string iri = statement.iri_of(name, role, false);
  if (role != Role::kLabel) refuse_if_reserved(iri, name, statement.script);
  return rdf_store::iri_text(iri);
}

std::vector<ast::Name> labels_of(const ast::NodePattern& node, const Statement& statement) {
  std::vector<ast::Name> names;
  if (node.labels) list_labels(*node.labels, statement, names);
  return names;
}

void require_creatable(const ast::PathPattern& pattern, std::string_view clause,
                       const Scope& scope) {
  const Statement& statement = scope.statement();
  const auto refuse = [&](Place place) {
    statement.fail(place, fmt::format("{} takes only nodes and single edges between them", clause),
                   "write it as in (a:Person {name: 'Ann'})-[:KNOWS]->(b)");
  };
  if (pattern.names_restrictor || pattern.mode.selector != pathmodes::Selector::kAll ||
      pattern.elements.size() % 2 == 0)
    refuse(pattern.place);
  for (std::size_t i = 0; i < pattern.elements.size(); ++i) {
    const ast::PathElement& element = pattern.elements[i];
    const auto* edge = std::get_if<ast::EdgePattern>(&element.value);
    const ast::Filler* filler = edge;
    if (i % 2 == 0) filler = std::get_if<ast::NodePattern>(&element.value);
    if (filler == nullptr || (edge != nullptr && (edge->cost || edge->succession)))
      refuse(element.place);
    if (filler->where) {
      statement.fail(filler->where->place, fmt::format("a pattern of {} can have no WHERE", clause),
                     "give the properties as {key: value}");
    }
    if (edge != nullptr) require_creatable(*edge, element.place, clause, scope);
  }
}

NewPath add_pattern(const ast::PathPattern& pattern, Scope& scope, StepList& steps, Write& write) {
  return PatternCompiler(scope, steps, write).add(pattern);
}

void add_create(const ast::Create& create, StepList& steps) {
  Scope& scope = steps.scope();
  Write write;
  for (const ast::PathPattern& pattern : create.patterns) {
    require_creatable(pattern, "CREATE", scope);
    // A subquery is answered before its step, and must see the patterns before it.
    if (has_subquery(pattern) && !write.actions.empty()) steps.add({std::exchange(write, {})});
    NewPath path = add_pattern(pattern, scope, steps, write);
    if (!pattern.variable) continue;
    path.path = write.results.emplace_back(scope.declare(*pattern.variable, Type::kPath));
    write.actions.push_back({std::move(path)});
  }
  steps.add({std::move(write)});
}

}  // namespace pathfinder::gql::update
