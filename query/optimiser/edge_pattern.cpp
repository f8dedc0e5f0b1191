#include "query/optimiser/edge_pattern.hpp"

#include <optional>
#include <variant>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

const Triple* as_property(const Element& element, Variable edge) {
  const auto* triple = std::get_if<Triple>(&element.value);
  const bool is_property = triple != nullptr && triple->subject == Node(edge) &&
                           !std::holds_alternative<Variable>(triple->predicate);
  return is_property ? triple : nullptr;
}

const Triple* as_optional_property(const Element& element, Variable edge) {
  const auto* optional = std::get_if<Optional>(&element.value);
  if (optional == nullptr || optional->group.elements.size() != 1) return nullptr;
  return optional->group.filters.empty() ? as_property(optional->group.elements[0], edge) : nullptr;
}

const Bind* as_graph_property(const Element& element, Variable edge) {
  const auto* bind = std::get_if<Bind>(&element.value);
  if (bind == nullptr || !calls(bind->expression, Builtin::kProperty)) return nullptr;
  const std::vector<Expression>& arguments = bind->expression.arguments;
  const bool is_so = arguments[0].kind == Expression::Kind::kVariable &&
                     arguments[0].variable == edge &&
                     arguments[1].kind == Expression::Kind::kConstant;
  return is_so ? bind : nullptr;
}

}  // namespace

VariableSet edge_variables(const StepCondition& each) {
  VariableSet variables;
  if (each.edge) variables.insert(*each.edge);
  if (each.mark) variables.insert(*each.mark);
  return variables;
}

VariableSet imported_by(const StepCondition& each) {
  VariableSet imported;
  for (const StepCondition::Import& import : each.imports) imported.insert(import.inner);
  return imported;
}

VariableSet read_after_pattern(const StepCondition& each) {
  VariableSet read;
  if (each.cost) read |= mentioned(each.cost->expression);
  if (!each.succession) return read;
  read |= mentioned(each.succession->expression);
  for (const Succession::Previous& previous : each.succession->previous)
    read.insert(previous.variable);
  return read;
}

std::optional<EdgePattern> split_at_edge(const StepCondition& each, const VariableSet& given) {
  EdgePattern parts;
  VariableSet own = edge_variables(each);
  VariableSet unsure = imported_by(each) - given;
  for (const Element& element : each.pattern.elements) {
    if (const Bind* bind = each.edge ? as_graph_property(element, *each.edge) : nullptr) {
      parts.properties.push_back(
          {bind->expression.arguments[1].constant, bind->variable, true, true, true});
      own.insert(bind->variable);
      continue;
    }
    const Triple* required = each.edge ? as_property(element, *each.edge) : nullptr;
    const Triple* optional = each.edge ? as_optional_property(element, *each.edge) : nullptr;
    const Triple* triple = required != nullptr ? required : optional;
    if (triple == nullptr) {
      parts.rest.elements.push_back(element);
      continue;
    }
    const auto* object = std::get_if<Variable>(&triple->object);
    const bool binds = object != nullptr && !given.contains(*object) && !own.contains(*object);
    if ((object != nullptr && unsure.contains(*object)) || (optional != nullptr && !binds))
      return {};
    parts.properties.push_back(
        {triple->predicate, triple->object, binds, optional != nullptr, false});
    if (binds) own.insert(*object);
    if (optional != nullptr) unsure.insert(*object);
  }

  const VariableSet of_rest = in_scope(parts.rest) - given;
  for (const Expression* filter : conjuncts_of(each.pattern)) {
    const VariableSet read = mentioned(*filter);
    if (!read.meets(own)) {
      parts.rest.filters.push_back(*filter);
    } else if (read.meets(of_rest) || has_exists(*filter) || is_volatile(*filter)) {
      return {};
    } else {
      parts.filters.push_back(filter);
    }
  }
  if (mentioned(parts.rest).meets(own) || read_after_pattern(each).meets(of_rest)) return {};
  // A step must keep its cost, so a volatile one has to be remembered.
  if (each.cost && is_volatile(each.cost->expression)) return {};
  return parts;
}

}  // namespace pathfinder::query::optimiser
