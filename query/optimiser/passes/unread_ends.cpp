#include "query/optimiser/passes/unread_ends.hpp"

#include <algorithm>

#include "query/algebra/builtin.hpp"
#include "query/optimiser/passes/readings.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;
using algebra::Path;

bool goes_only(const Path& path, bool forwards) {
  if (path.kind == Path::Kind::kLink || path.kind == Path::Kind::kNegated) return forwards;
  return std::ranges::all_of(path.operands, [&](const Path& operand) {
    return goes_only(operand, forwards != (path.kind == Path::Kind::kInverse));
  });
}

/// Whether the call makes the same of any two different ends of the search.
bool compares_ends(const Expression& call, const plan::PathSearch& search) {
  const auto is = [&](std::size_t argument, const plan::Slot& end) {
    return call.arguments[argument].kind == Expression::Kind::kVariable && end.is_variable() &&
           call.arguments[argument].variable == end.variable;
  };
  if (call.arguments.size() != 2) return false;
  if (!(is(0, search.subject) && is(1, search.object)) &&
      !(is(1, search.subject) && is(0, search.object)))
    return false;
  // Two literals are compared by value. But if all steps go one way, one of the ends is a subject.
  const bool is_by_value = calls(call, Builtin::kEqual) || calls(call, Builtin::kNotEqual);
  return calls(call, Builtin::kSameTerm) ||
         (is_by_value && (goes_only(*search.path, true) || goes_only(*search.path, false)));
}

}  // namespace

plan::PathSearch::UnreadEnds unread_ends(const plan::PathSearch& search, plan::Plan& plan) {
  bool are_compared = false;
  const Readings readings(plan, [&](const Expression& call) {
    const bool compares = search.subject != search.object && compares_ends(call, search);
    are_compared |= compares;
    return compares;
  });
  const auto is_unread = [&](const plan::Slot& end) {
    return !end.is_variable() || readings.is_private(end.variable);
  };
  const bool object = is_unread(search.object);
  // A stand-in is compared with a true end.
  const bool subject = is_unread(search.subject) && !(are_compared && object);
  return {subject, object, are_compared};
}

}  // namespace pathfinder::query::optimiser
