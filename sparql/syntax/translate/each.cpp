#include "sparql/syntax/translate/each.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "query/algebra/scope.hpp"
#include "sparql/syntax/translate/expressions.hpp"
#include "sparql/syntax/translate/patterns.hpp"
#include "support/terminal.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::StepCondition;

std::vector<StepCondition::Import> imports(const std::vector<Syntax>& names,
                                           const std::vector<Syntax>& of_step,
                                           const algebra::Group& before, Scope& outer,
                                           Scope& local) {
  require_distinct(names, "WITH", outer.request);
  const VariableSet in_scope = algebra::in_scope(before);
  std::vector<StepCondition::Import> result;
  for (const Syntax name : names) {
    const std::string shown = support::excerpt(name.text());
    if (std::ranges::count(of_step, name_of(name), name_of) > 0) {
      outer.request.fail(name,
                         fmt::format("{} is a variable of the step, so WITH cannot take it", shown),
                         "give the step's variable another name");
    }
    const Variable variable = outer.variable(name);
    if (!in_scope.contains(variable)) {
      outer.request.fail(
          name, fmt::format("WITH takes {}, but nothing before it in this group binds it", shown),
          "put the triple, VALUES or BIND that gives it a value before the path pattern, "
          "between the same braces");
    }
    result.push_back({variable, local.variable(name)});
  }
  return result;
}

/// Not of those in an EXISTS, where a variable that is unbound has a meaning.
void warn_of_unbound(Syntax expression, const VariableSet& bound, Scope& local) {
  VariableSet named;
  expression.walk([&](Syntax node) {
    if (!node.is(Token::kVariable)) return !node.is(Rule::kExists);
    const Variable variable = local.variable(node);
    if (bound.contains(variable) || named.contains(variable)) return false;
    named.insert(variable);
    const std::string shown = support::excerpt(node.text());
    local.request.warn(
        node, fmt::format("{} is unbound in WHILE, which sees only the variables of EACH", shown),
        fmt::format("bind it in the pattern of EACH, or hand in an outer value: WITH ({})", shown));
    return false;
  });
}

/// `each` has its pattern.
algebra::Succession succession(Syntax expression, const StepCondition& each, Scope& local) {
  algebra::Succession result;
  local.previous = &result.previous;
  result.expression = translate_expression(expression, local);
  local.previous = nullptr;

  VariableSet bound = algebra::in_scope(each.pattern);
  bound |= VariableSet{each.from, each.predicate, each.to};
  if (each.edge) bound.insert(*each.edge);
  for (const StepCondition::Import& import : each.imports) bound.insert(import.inner);
  warn_of_unbound(expression, bound, local);
  return result;
}

}  // namespace

std::shared_ptr<const StepCondition> translate_each(Syntax brackets, const algebra::Group& before,
                                                    Scope& outer) {
  const Syntax node = brackets.get(Rule::kEach);
  std::vector<Syntax> names = node.all(Token::kVariable);
  require_distinct(names, "EACH", outer.request);
  Scope local(outer.translation);
  auto each = std::make_shared<StepCondition>();
  each->from = local.variable(names[0]);
  each->predicate = local.variable(names[1]);
  each->to = local.variable(names[2]);
  if (node.has(Token::kTilde)) each->edge = local.variable(names[3]);
  if (const auto with = node.find(Rule::kImports)) {
    const std::vector<Syntax> imported = with->all(Token::kVariable);
    each->imports = imports(imported, names, before, outer, local);
    names.insert(names.end(), imported.begin(), imported.end());
  }
  each->pattern = translate_group(node.get(Rule::kGroup), local);
  if (const auto clause = node.find(Rule::kSuccession)) {
    each->succession = succession((*clause)[1], *each, local);
  }
  // WITH could not hand in what the path pattern itself binds, so those names are free for use.
  if (const auto cost = node.find(Rule::kAssignment)) {
    each->cost = {translate_expression((*cost)[1], local), outer.variable((*cost)[3])};
    names.push_back((*cost)[3]);
  }
  if (const auto path = brackets.find(Token::kVariable)) names.push_back(*path);
  outer.enclose(local, names);
  return each;
}

}  // namespace pathfinder::sparql::syntax
