#include "query/optimiser/conditions.hpp"

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/functions/evaluator.hpp"
#include "query/values/variable_set.hpp"
#include "rdf_store/inline_value.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Expression;
using Kind = Expression::Kind;

void split(const Expression& expression, std::vector<const Expression*>& out) {
  if (!calls(expression, algebra::Builtin::kAnd)) return out.push_back(&expression);
  for (const Expression& argument : expression.arguments) split(argument, out);
}

struct Listing {
  std::optional<Variable> variable;
  std::set<std::string> terms;

  /// Only an IRI is equal to nothing but itself: 1 = 1.0.
  bool add(const Expression& subject, const Expression& value) {
    if (subject.kind != Kind::kVariable || value.kind != Kind::kConstant) return false;
    if (value.constant.kind != rdf_store::Term::Kind::kIri) return false;
    terms.insert(rdf_store::to_text(value.constant));
    return std::exchange(variable, subject.variable).value_or(subject.variable) == subject.variable;
  }

  bool add_all(const Expression& condition) {
    const std::vector<Expression>& arguments = condition.arguments;
    if (calls(condition, algebra::Builtin::kEqual) ||
        calls(condition, algebra::Builtin::kSameTerm)) {
      return add(arguments[0], arguments[1]) || add(arguments[1], arguments[0]);
    }
    if (calls(condition, algebra::Builtin::kIn)) {
      return std::all_of(arguments.begin() + 1, arguments.end(),
                         [&](const Expression& value) { return add(arguments[0], value); });
    }
    return calls(condition, algebra::Builtin::kOr) &&
           std::all_of(arguments.begin(), arguments.end(),
                       [&](const Expression& choice) { return add_all(choice); });
  }
};

std::optional<Variable> measured_path(const Expression& expression) {
  if (!calls(expression, algebra::Builtin::kPathLength) || expression.arguments.size() != 1)
    return {};
  const Expression& path = expression.arguments[0];
  return path.kind == Kind::kVariable ? std::optional(path.variable) : std::nullopt;
}

/// The path whose length a BIND of `group` names `variable`, if the BIND cannot leave that unbound
/// for a later pattern to fill.
std::optional<Variable> path_measured_as(Variable variable, const algebra::Group& group) {
  VariableSet paths;
  for (const algebra::Element& element : group.elements) {
    const auto* pattern = std::get_if<algebra::PathPattern>(&element.value);
    if (pattern != nullptr && pattern->variable) paths.insert(*pattern->variable);
    const auto* bind = std::get_if<algebra::Bind>(&element.value);
    if (bind == nullptr || bind->variable != variable) continue;
    const std::optional<Variable> path = measured_path(bind->expression);
    if (path && paths.contains(*path)) return path;
  }
  return {};
}

std::optional<std::int64_t> integer_in(const Expression& expression) {
  if (expression.kind != Kind::kConstant) return {};
  const auto id = rdf_store::inline_id(rdf_store::to_text(expression.constant), 1);
  if (!id || rdf_store::tag_of(*id) != rdf_store::TermTag::kInteger) return {};
  return rdf_store::integer_value(*id);
}

}  // namespace

std::vector<const Expression*> conjuncts_of(const algebra::Group& group) {
  std::vector<const Expression*> conjuncts;
  for (const Expression& filter : group.filters) split(filter, conjuncts);
  return conjuncts;
}

bool is_volatile(const Expression& expression) {
  return (expression.kind == Kind::kCall && functions::is_volatile(expression.function)) ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), is_volatile);
}

bool has_exists(const Expression& expression) {
  return expression.kind == Kind::kExists ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), has_exists);
}

std::optional<algebra::Values> listed_values(const Expression& condition) {
  Listing listing;
  if (!listing.add_all(condition) || !listing.variable) return {};
  return algebra::Values{
      {*listing.variable}, listing.terms.size(), {listing.terms.begin(), listing.terms.end()}};
}

std::optional<LengthBound> length_bound(const Expression& condition, const algebra::Group& group) {
  const bool equal = calls(condition, algebra::Builtin::kEqual);
  const bool strict =
      calls(condition, algebra::Builtin::kLess) || calls(condition, algebra::Builtin::kGreater);
  if (!equal && !strict && !calls(condition, algebra::Builtin::kLessOrEqual) &&
      !calls(condition, algebra::Builtin::kGreaterOrEqual))
    return {};

  const bool mirrored =
      condition.function[0] == '>' || (equal && integer_in(condition.arguments[0]));
  const Expression& length = condition.arguments[mirrored ? 1 : 0];
  const std::optional<std::int64_t> limit = integer_in(condition.arguments[mirrored ? 0 : 1]);
  const std::optional<Variable> path = length.kind == Kind::kVariable
                                           ? path_measured_as(length.variable, group)
                                           : measured_path(length);
  if (!limit || !path) return {};
  const std::int64_t most = *limit - (strict ? 1 : 0);
  return LengthBound{*path, static_cast<std::uint64_t>(std::max<std::int64_t>(most, 0)),
                     !equal && most >= 0 && length.kind == Kind::kCall};
}

}  // namespace pathfinder::query::optimiser
