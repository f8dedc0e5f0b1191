#include "query/optimiser/sideways.hpp"

#include <algorithm>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::optimiser {

using namespace algebra;

bool is_joined(const Element& element) {
  const auto& value = element.value;
  return !std::holds_alternative<Optional>(value) && !std::holds_alternative<Minus>(value) &&
         !std::holds_alternative<Bind>(value) && !std::holds_alternative<Unfold>(value) &&
         !std::holds_alternative<Unwind>(value) && !std::holds_alternative<Lateral>(value);
}

VariableSet imports_of(const Element& element) {
  VariableSet imports;
  const auto* pattern = std::get_if<PathPattern>(&element.value);
  if (pattern == nullptr || !pattern->each) return imports;
  for (const StepCondition::Import& import : pattern->each->imports) imports.insert(import.outer);
  return imports;
}

VariableSet noticed_by(const Element& element, const VariableSet& bound) {
  return std::visit(support::Overloaded{
                        [](const Optional& optional) { return mentioned(optional.group); },
                        [](const Minus& minus) { return in_scope(minus.group); },
                        [](const Bind& bind) { return mentioned(bind.expression); },
                        [](const Unfold& unfold) { return mentioned(unfold.path); },
                        [](const Unwind& unwind) { return mentioned(unwind.list); },
                        [&](const Lateral&) { return mentioned(element); },
                        [&](const auto&) { return imports_of(element); },
                    },
                    element.value) -
         bound;
}

bool needs_bindings(const Element& element) {
  return std::visit(
      support::Overloaded{
          [](const Service& service) { return std::holds_alternative<Variable>(service.endpoint); },
          [](const Lateral&) { return true; },
          [](const Group& group) { return needs_bindings(group); },
          [](const Graph& graph) { return needs_bindings(graph.group); },
          [](const Union& choice) {
            return std::any_of(choice.branches.begin(), choice.branches.end(),
                               [](const Group& branch) { return needs_bindings(branch); });
          },
          [](const auto&) { return false; },
      },
      element.value);
}

bool needs_bindings(const Group& group) {
  return std::any_of(group.elements.begin(), group.elements.end(),
                     [](const Element& element) { return needs_bindings(element); });
}

bool can_pass_into(const Group& group, const VariableSet& passed, bool with_filters) {
  const auto is_lateral = [](const Element& each) {
    return std::holds_alternative<Lateral>(each.value);
  };
  if (std::ranges::any_of(group.elements, is_lateral)) return true;
  VariableSet bound;
  for (const Element& element : group.elements) {
    const auto* bind = std::get_if<Bind>(&element.value);
    if (bind != nullptr && is_volatile(bind->expression)) return false;
    if (noticed_by(element, bound).meets(passed)) return false;
    bound |= always_bound(element);
  }
  return !with_filters ||
         std::none_of(group.filters.begin(), group.filters.end(), [&](const Expression& filter) {
           return is_volatile(filter) || (mentioned(filter) - bound).meets(passed);
         });
}

}  // namespace pathfinder::query::optimiser
