#include "sparql/syntax/translate/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "parsing/limits.hpp"
#include "sparql/syntax/escapes.hpp"
#include "support/terminal.hpp"

namespace pathfinder::sparql::syntax {

std::string name_of(Syntax variable) { return unescape_name(variable.text().substr(1)); }

void NamesInScope::add(Syntax pattern) {
  pattern.walk([this](Syntax node) { return add_own(node); });
}

bool NamesInScope::add_own(Syntax node) {
  switch (node.rule()) {
    case Rule::kNone:
      if (node.is(Token::kVariable) && names_.insert(name_of(node)).second) tokens_.push_back(node);
      return false;
    case Rule::kMinus:
    case Rule::kFilter:
    case Rule::kExpression:
      return false;
    case Rule::kEach:
      if (const auto cost = node.find(Rule::kAssignment)) add(*cost);
      return false;
    case Rule::kSubquery:
      add(node[0]);
      if (node[0].has(Token::kStar)) {
        add(node.get(Rule::kGroup));
        if (const auto values = node.find(Rule::kValues)) add(*values);
      }
      return false;
    default:
      return true;
  }
}

Variable Translation::new_variable(Syntax node, std::string name) {
  if (variables.size() == parsing::kMaxVariables) {
    request.fail(node, fmt::format("there are more variables and blank nodes than the limit of {}",
                                   support::group_digits(parsing::kMaxVariables)));
  }
  // NOLINTNEXTLINE(bugprone-sizeof-container): the object counts as well as its text
  request.charge(node, 2 * (sizeof name + name.size()));
  variables.push_back(std::move(name));
  return static_cast<Variable>(variables.size() - 1);
}

Variable Translation::hidden_variable(Syntax node) {
  return new_variable(node, fmt::format(".{}", variables.size()));
}

Variable Translation::blank_variable(Syntax label, std::size_t basic_pattern) {
  const auto [entry, is_new] = blanks_.try_emplace(unescape_name(label.text()));
  if (is_new) entry->second = {hidden_variable(label), basic_pattern};
  if (entry->second.basic_pattern != basic_pattern) {
    request.fail(label,
                 fmt::format("{} is already used in another block of triples",
                             support::excerpt(label.text())),
                 "use a variable to join the two");
  }
  return entry->second.variable;
}

void Translation::join(Syntax node, std::size_t count) {
  joined_patterns += count;
  if (joined_patterns > parsing::kMaxJoinedPatterns) {
    request.fail(node,
                 fmt::format("more patterns are joined than the limit of {}",
                             support::group_digits(parsing::kMaxJoinedPatterns)),
                 "a long list of alternatives can go in VALUES or IN");
  }
}

Variable Scope::variable(Syntax token) {
  std::string name = name_of(token);
  Scope* scope = this;
  for (;; scope = scope->outer_) {
    const auto found = scope->variables_.find(name);
    if (found != scope->variables_.end()) return found->second;
    if (scope->outer_ == nullptr) break;
  }
  const Variable variable = translation.new_variable(token, name);
  scope->variables_.emplace(std::move(name), variable);
  scope->first_tokens_.push_back(token);
  return variable;
}

void Scope::enclose(const Scope& each, const std::vector<Syntax>& declared) {
  if (outer_ != nullptr) return outer_->enclose(each, declared);
  each.warn_of_namesakes();
  for (const Syntax token : each.first_tokens_) {
    if (std::ranges::count(declared, name_of(token), name_of) == 0) enclosed_.push_back(token);
  }
  enclosed_.insert(enclosed_.end(), each.enclosed_.begin(), each.enclosed_.end());
}

void Scope::warn_of_namesakes() const {
  for (const Syntax token : enclosed_) {
    if (!variables_.contains(name_of(token))) continue;
    request.warn(token,
                 fmt::format("{0} is local to EACH: it is not the {0} outside, and takes any value",
                             support::excerpt(token.text())),
                 fmt::format("to hand the outer value in, write WITH ({}) after EACH (...); or "
                             "rename one of the two",
                             support::excerpt(token.text())));
  }
}

Node Scope::node(Syntax node) {
  if (node.is(Token::kVariable)) return variable(node);
  return request.constant(node);
}

void require_distinct(const std::vector<Syntax>& variables, std::string_view owner,
                      const Request& request) {
  std::unordered_set<std::string> names;
  for (const Syntax variable : variables) {
    if (!names.insert(name_of(variable)).second) {
      request.fail(variable,
                   fmt::format("{} names {} twice", owner, support::excerpt(variable.text())));
    }
  }
}

}  // namespace pathfinder::sparql::syntax
