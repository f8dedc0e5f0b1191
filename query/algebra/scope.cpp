#include "query/algebra/scope.hpp"

#include "support/overloaded.hpp"

namespace pathfinder::query::algebra {
namespace {

using support::Overloaded;

void visit_node(const Node& node, const MentionVisitor& visit) {
  if (const auto* variable = std::get_if<Variable>(&node)) visit(*variable);
}

void visit_triple(const Triple& triple, const MentionVisitor& visit) {
  visit_node(triple.subject, visit);
  visit_node(triple.predicate, visit);
  visit_node(triple.object, visit);
}

/// Visits the variables that the element binds itself, rather than through a group inside it.
void visit_own_bindings(const Element& element, const MentionVisitor& visit) {
  std::visit(Overloaded{
                 [&](const Triple& triple) { visit_triple(triple, visit); },
                 [&](const TripleTerm& triple) {
                   visit(triple.term);
                   visit_triple(triple.parts, visit);
                 },
                 [&](const PropertyPath& path) {
                   visit_node(path.subject, visit);
                   visit_node(path.object, visit);
                 },
                 [&](const PathPattern& path) {
                   visit_node(path.subject, visit);
                   if (path.variable) visit(*path.variable);
                   if (path.marks) visit(*path.marks);
                   if (path.each && path.each->cost) visit(path.each->cost->variable);
                   visit_node(path.object, visit);
                 },
                 [&](const Graph& graph) { visit_node(graph.name, visit); },
                 [&](const Bind& bind) { visit(bind.variable); },
                 [&](const Values& values) {
                   for (const Variable variable : values.variables) visit(variable);
                 },
                 [&](const NodeMatch& match) { visit(match.node); },
                 [&](const EdgeMatch& edge) {
                   for (const Variable each : {edge.from, edge.to, edge.type, edge.reifier})
                     visit(each);
                   if (edge.backwards) visit(*edge.backwards);
                 },
                 [&](const Unwind& unwind) {
                   visit(unwind.item);
                   if (unwind.index) visit(*unwind.index);
                 },
                 [&](const Unfold& unfold) {
                   visit(unfold.from);
                   visit(unfold.predicate);
                   visit(unfold.to);
                   if (unfold.edge) visit(*unfold.edge);
                   if (unfold.index) visit(*unfold.index);
                   if (unfold.inverse) visit(*unfold.inverse);
                 },
                 [](const auto&) {},
             },
             element.value);
}

VariableSet own_bindings(const Element& element) {
  std::vector<Variable> variables;
  visit_own_bindings(element, [&](Variable variable) { variables.push_back(variable); });
  return VariableSet(std::move(variables));
}

VariableSet without_undef(const Values& values) {
  if (values.saved) return {};
  std::vector<Variable> undefined;
  for (std::size_t cell = 0; cell < values.cells.size(); ++cell) {
    if (!values.cells[cell].empty()) continue;
    undefined.push_back(values.variables[cell % values.variables.size()]);
  }
  return VariableSet(values.variables) - VariableSet(std::move(undefined));
}

VariableSet always_projected(const Select& select) {
  VariableSet bound = always_bound(select.where);
  if (select.grouped) {
    VariableSet keys;
    for (const Bind& key : select.group_keys) {
      const bool plain = key.expression.kind == Expression::Kind::kVariable;
      if (plain && bound.contains(key.expression.variable)) keys.insert(key.variable);
    }
    bound = keys;
  }
  return bound & VariableSet(select.projection);
}

VariableSet always_bound_in_all(const std::vector<Group>& branches) {
  VariableSet bound = always_bound(branches.front());
  for (std::size_t i = 1; i < branches.size(); ++i) bound = bound & always_bound(branches[i]);
  return bound;
}

void visit_step_condition(const StepCondition& each, const MentionVisitor& visit) {
  visit(each.from);
  visit(each.predicate);
  visit(each.to);
  if (each.edge) visit(*each.edge);
  for (const StepCondition::Import& import : each.imports) {
    visit(import.outer);
    visit(import.inner);
  }
  visit_mentions(each.pattern, visit);
  if (each.succession) {
    visit_mentions(each.succession->expression, visit);
    for (const Succession::Previous& previous : each.succession->previous) visit(previous.variable);
  }
  if (each.cost) visit_mentions(each.cost->expression, visit);
  for (const Guard& guard : each.guards) visit_mentions(guard.pattern, visit);
  if (!each.whole) return;
  visit_mentions(each.whole->condition, visit);
  if (each.whole->identity) visit_mentions(*each.whole->identity, visit);
}

}  // namespace

VariableSet in_scope(const Element& element) {
  VariableSet scope = own_bindings(element);
  std::visit(Overloaded{
                 [&](const Group& group) { scope |= in_scope(group); },
                 [&](const Optional& optional) { scope |= in_scope(optional.group); },
                 [&](const Lateral& lateral) { scope |= in_scope(lateral.group); },
                 [&](const Graph& graph) { scope |= in_scope(graph.group); },
                 [&](const Service& service) { scope |= in_scope(service.group); },
                 [&](const Union& choice) {
                   for (const Group& branch : choice.branches) scope |= in_scope(branch);
                 },
                 [&](const Subquery& sub) { scope |= VariableSet(sub.select->projection); },
                 [](const auto&) {},
             },
             element.value);
  return scope;
}

VariableSet in_scope(const Group& group) {
  VariableSet scope;
  for (const Element& element : group.elements) scope |= in_scope(element);
  return scope;
}

VariableSet always_bound(const Element& element) {
  return std::visit(
      Overloaded{
          [](const Group& group) { return always_bound(group); },
          [](const Lateral& lateral) {
            return always_bound(lateral.group) | VariableSet(lateral.required);
          },
          [&](const Unwind& unwind) { return own_bindings(element) - VariableSet{unwind.item}; },
          [](const Union& choice) { return always_bound_in_all(choice.branches); },
          [&](const Graph& graph) { return own_bindings(element) | always_bound(graph.group); },
          [](const Values& values) { return without_undef(values); },
          [](const Subquery& sub) { return always_projected(*sub.select); },
          [&](const Bind& bind) {
            const bool cannot_fail = bind.expression.kind == Expression::Kind::kConstant;
            return cannot_fail ? own_bindings(element) : VariableSet();
          },
          [&](const auto&) { return own_bindings(element); },
      },
      element.value);
}

VariableSet always_bound(const Group& group) {
  VariableSet bound;
  for (const Element& element : group.elements) bound |= always_bound(element);
  return bound;
}

void visit_mentions(const Expression& expression, const MentionVisitor& visit) {
  if (expression.kind == Expression::Kind::kVariable) visit(expression.variable);
  if (expression.kind == Expression::Kind::kLambda) {
    return visit_mentions(expression.arguments[0], [&](Variable variable) {
      if (variable != expression.variable) visit(variable);
    });
  }
  if (expression.pattern) visit_mentions(*expression.pattern, visit);
  for (const Expression& argument : expression.arguments) visit_mentions(argument, visit);
}

void visit_mentions(const Element& element, const MentionVisitor& visit) {
  visit_own_bindings(element, visit);
  std::visit(Overloaded{
                 [&](const PathPattern& path) {
                   if (path.each) visit_step_condition(*path.each, visit);
                 },
                 [&](const Group& group) { visit_mentions(group, visit); },
                 [&](const Optional& optional) { visit_mentions(optional.group, visit); },
                 [&](const Minus& minus) { visit_mentions(minus.group, visit); },
                 [&](const Graph& graph) { visit_mentions(graph.group, visit); },
                 [&](const Service& service) {
                   visit_node(service.endpoint, visit);
                   visit_mentions(service.group, visit);
                 },
                 [&](const Union& choice) {
                   for (const Group& branch : choice.branches) visit_mentions(branch, visit);
                 },
                 [&](const Bind& bind) { visit_mentions(bind.expression, visit); },
                 [&](const Unfold& unfold) { visit_mentions(unfold.path, visit); },
                 [&](const Unwind& unwind) { visit_mentions(unwind.list, visit); },
                 [&](const Lateral& lateral) {
                   for (const Variable variable : lateral.required) visit(variable);
                   visit_mentions(lateral.group, visit);
                 },
                 [&](const Subquery& sub) { visit_mentions(*sub.select, visit); },
                 [](const auto&) {},
             },
             element.value);
}

void visit_mentions(const Group& group, const MentionVisitor& visit) {
  for (const Element& element : group.elements) visit_mentions(element, visit);
  for (const Expression& filter : group.filters) visit_mentions(filter, visit);
}

void visit_mentions(const Select& select, const MentionVisitor& visit) {
  visit_mentions(select.where, visit);
  for (const auto* binds : {&select.group_keys, &select.computed}) {
    for (const Bind& bind : *binds) {
      visit_mentions(bind.expression, visit);
      visit(bind.variable);
    }
  }
  for (const Aggregate& aggregate : select.aggregates) {
    if (aggregate.argument) {
      visit_mentions(*aggregate.argument, visit);
    } else if (aggregate.distinct) {  // COUNT(DISTINCT *) reads every variable
      for (const Variable variable : in_scope(select.where)) visit(variable);
    }
  }
  for (const auto* conditions : {&select.having, &select.having_computed}) {
    for (const Expression& condition : *conditions) visit_mentions(condition, visit);
  }
  if (select.values) {
    for (const Variable variable : select.values->variables) visit(variable);
  }
  for (const OrderKey& key : select.order) visit_mentions(key.expression, visit);
  for (const Variable variable : select.projection) visit(variable);
}

}  // namespace pathfinder::query::algebra
