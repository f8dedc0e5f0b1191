#include "query/optimiser/conditions.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/functions/evaluator.hpp"
#include "rdf_store/iri_text.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;
using rdf_store::Term;
using Kind = Expression::Kind;

// Selectivities in the tradition of System R.
constexpr double kUnknownShare = 0.5;
constexpr double kEqualShare = 0.01;
constexpr double kPartShare = 0.25;  // of an equality on a part of a term, such as its language
constexpr double kListShare = 0.1;   // of IN on a list that is not written out
constexpr double kRangeShare = 1.0 / 3;
constexpr double kTextShare = 0.1;        // of a search for a text that is not written out
constexpr double kSharePerLetter = 0.25;  // of one that is
constexpr double kLeastShare = 1e-4;

constexpr double kStoreCost = 10;  // of a call that may have to read the store

void split(const Expression& expression, std::vector<const Expression*>& out) {
  if (!calls(expression, Builtin::kAnd)) return out.push_back(&expression);
  for (const Expression& argument : expression.arguments) split(argument, out);
}

bool is_simple_string(const Term& term) {
  return term.kind == Term::Kind::kLiteral && term.datatype.empty() && term.language.empty();
}

/// Collects the terms that a disjunction of equalities allows for one variable.
class Listing {
 public:
  /// Whether the condition may be an error for a term that is not listed.
  enum class Errors : std::uint8_t { kAllowed, kRefused };

  Listing(const VariableSet& resources, Errors errors) : resources_(resources), errors_(errors) {}

  std::optional<algebra::Values> of(const Expression& condition) && {
    if (!add_all(condition) || !variable_) return {};
    algebra::Values values{{*variable_}, texts_.size(), {}};
    for (auto& [key, text] : texts_) values.cells.push_back(std::move(text));
    return values;
  }

 private:
  bool add_all(const Expression& condition) {
    const std::vector<Expression>& arguments = condition.arguments;
    switch (const Builtin builtin = builtin_of(condition)) {
      case Builtin::kEqual:
      case Builtin::kSameTerm: {
        const std::size_t value = arguments[0].kind == Kind::kConstant ? 0 : 1;
        return add(arguments[1 - value], arguments[value], builtin);
      }
      case Builtin::kIn:
        return std::all_of(arguments.begin() + 1, arguments.end(), [&](const Expression& value) {
          return add(arguments[0], value, Builtin::kEqual);
        });
      case Builtin::kOr:
        return std::ranges::all_of(arguments, [&](const Expression& e) { return add_all(e); });
      default:
        return false;
    }
  }

  bool add(const Expression& subject, const Expression& value, Builtin comparison) {
    if (value.kind != Kind::kConstant) return false;
    const Term& term = value.constant;
    if (calls(subject, Builtin::kStr)) return add_spelled(subject.arguments[0], term);
    // A literal inside a triple term is compared by value, and its language without case.
    if (term.kind == Term::Kind::kTriple && term.value.find('"') != std::string::npos) return false;
    if (comparison == Builtin::kEqual && !equals_only_itself(term)) return false;
    add_term(term);
    return is_the_variable(subject);
  }

  /// STR of a blank node is an error, so of all resources only one IRI has a given spelling.
  bool add_spelled(const Expression& subject, const Term& spelling) {
    if (!is_the_variable(subject) || !resources_.contains(subject.variable)) return false;
    if (!is_simple_string(spelling)) return false;
    if (rdf_store::is_term_iri(spelling.value)) add_term(Term::iri(spelling.value));
    return true;
  }

  /// "a"@en and "a"@EN are one term, and a second row for it would double its solutions.
  void add_term(const Term& term) {
    Term key = term;
    absl::AsciiStrToLower(&key.language);
    texts_.try_emplace(std::move(key), rdf_store::to_text(term));
  }

  /// A typed literal does not: 1 = 1.0. A string beside a literal of an unknown type is an error.
  [[nodiscard]] bool equals_only_itself(const Term& term) const {
    return is_simple_string(term) ? errors_ == Errors::kAllowed : term.datatype.empty();
  }

  bool is_the_variable(const Expression& subject) {
    if (subject.kind != Kind::kVariable) return false;
    if (!variable_) variable_ = subject.variable;
    return variable_ == subject.variable;
  }

  const VariableSet& resources_;
  Errors errors_;
  std::optional<Variable> variable_;
  std::map<Term, std::string> texts_;
};

/// Whether it takes about as many values as the terms that it reads, which LANG or YEAR does not.
bool is_term_or_text(const Expression& operand) {
  const Builtin builtin = builtin_of(operand);
  return operand.kind != Kind::kCall || builtin == Builtin::kStr ||
         builtin == Builtin::kLowerCase || builtin == Builtin::kUpperCase ||
         builtin == Builtin::kProperty || builtin == Builtin::kElementId;
}

bool may_read_text(Builtin builtin) {
  constexpr std::array kOnText = {
      Builtin::kStr,           Builtin::kLowerCase,     Builtin::kUpperCase,
      Builtin::kContains,      Builtin::kStartsWith,    Builtin::kEndsWith,
      Builtin::kRegex,         Builtin::kGraphContains, Builtin::kGraphStartsWith,
      Builtin::kGraphEndsWith, Builtin::kProperty,      Builtin::kHasProperty,
      Builtin::kHasLabel,      Builtin::kElementId,     Builtin::kOther};
  return std::ranges::find(kOnText, builtin) != kOnText.end();
}

double share_of_search(const Expression& needle) {
  if (needle.kind != Kind::kConstant) return kTextShare;
  return std::min(std::pow(kSharePerLetter, needle.constant.value.size()), kUnknownShare);
}

double share_of_list(std::size_t size) {
  return std::min(kEqualShare * static_cast<double>(size), kUnknownShare);
}

/// Takes the operands of `&&` and `||` to be independent.
double share_of(const Expression& condition) {
  const std::vector<Expression>& arguments = condition.arguments;
  double product = 1;
  switch (builtin_of(condition)) {
    case Builtin::kAnd:
      for (const Expression& argument : arguments) product *= share_of(argument);
      return product;
    case Builtin::kOr:
      for (const Expression& argument : arguments) product *= 1 - share_of(argument);
      return 1 - product;
    case Builtin::kNot:
      return 1 - share_of(arguments[0]);
    case Builtin::kEqual:
    case Builtin::kGraphEqual:
    case Builtin::kSameTerm:
      return std::ranges::all_of(arguments, is_term_or_text) ? kEqualShare : kPartShare;
    case Builtin::kNotEqual:
      return 1 - kEqualShare;
    case Builtin::kIn:
      return share_of_list(arguments.size() - 1);
    case Builtin::kGraphIn:
      return calls(arguments[1], Builtin::kList) ? share_of_list(arguments[1].arguments.size())
                                                 : kListShare;
    case Builtin::kHasProperty:
      return kEqualShare;
    case Builtin::kNotIn:
      return 1 - share_of_list(arguments.size() - 1);
    case Builtin::kLess:
    case Builtin::kGraphLess:
    case Builtin::kLessOrEqual:
    case Builtin::kGraphLessOrEqual:
    case Builtin::kGreater:
    case Builtin::kGraphGreater:
    case Builtin::kGreaterOrEqual:
    case Builtin::kGraphGreaterOrEqual:
      return kRangeShare;
    case Builtin::kContains:
    case Builtin::kGraphContains:
    case Builtin::kStartsWith:
    case Builtin::kGraphStartsWith:
    case Builtin::kEndsWith:
    case Builtin::kGraphEndsWith:
      return share_of_search(arguments[1]);
    case Builtin::kRegex:
      return kTextShare;
    default:
      return kUnknownShare;
  }
}

}  // namespace

std::vector<const Expression*> conjuncts_of(const algebra::Group& group) {
  std::vector<const Expression*> conjuncts;
  for (const Expression& filter : group.filters) split(filter, conjuncts);
  return conjuncts;
}

std::vector<const Expression*> conjuncts_of(const Expression& expression) {
  std::vector<const Expression*> conjuncts;
  split(expression, conjuncts);
  return conjuncts;
}

bool is_volatile(const Expression& expression) {
  return (expression.kind == Kind::kCall && functions::is_volatile(expression.function)) ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), is_volatile);
}

bool has_volatile_formula(const plan::Step& step) {
  bool found = false;
  for_each_formula(step,
                   [&](const plan::Formula& each) { found |= is_volatile(*each.expression); });
  return found;
}

bool has_exists(const Expression& expression) {
  return expression.pattern != nullptr ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), has_exists);
}

bool has_degree(const Expression& expression) {
  return calls(expression, Builtin::kPathDegree) ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), has_degree);
}

Builtin converse_of(Builtin relation) {
  switch (relation) {
    case Builtin::kEqual:
    case Builtin::kGraphEqual:
      return relation;
    case Builtin::kLess:
      return Builtin::kGreater;
    case Builtin::kLessOrEqual:
      return Builtin::kGreaterOrEqual;
    case Builtin::kGreater:
      return Builtin::kLess;
    case Builtin::kGreaterOrEqual:
      return Builtin::kLessOrEqual;
    case Builtin::kGraphLess:
      return Builtin::kGraphGreater;
    case Builtin::kGraphLessOrEqual:
      return Builtin::kGraphGreaterOrEqual;
    case Builtin::kGraphGreater:
      return Builtin::kGraphLess;
    case Builtin::kGraphGreaterOrEqual:
      return Builtin::kGraphLessOrEqual;
    default:
      return Builtin::kOther;
  }
}

std::optional<algebra::Values> listed_values(const Expression& condition,
                                             const VariableSet& resources) {
  return Listing(resources, Listing::Errors::kAllowed).of(condition);
}

std::optional<algebra::Values> exactly_listed_values(const Expression& condition) {
  return Listing({}, Listing::Errors::kRefused).of(condition);
}

double share_passing(const Expression& condition) {
  return std::clamp(share_of(condition), kLeastShare, 1 - kLeastShare);
}

double cost_of_testing(const Expression& condition) {
  if (condition.kind == Kind::kLambda) return kStoreCost * cost_of_testing(condition.arguments[0]);
  if (condition.kind != Kind::kCall) return 0;
  const Builtin builtin = builtin_of(condition);
  const bool reads_graph = builtin == Builtin::kPathDegree || builtin == Builtin::kProperty ||
                           builtin == Builtin::kHasProperty || builtin == Builtin::kHasLabel;
  double cost = may_read_text(builtin) || reads_graph ? kStoreCost : 1;
  for (const Expression& argument : condition.arguments) cost += cost_of_testing(argument);
  return cost;
}

}  // namespace pathfinder::query::optimiser
