#include "query/optimiser/length_bound.hpp"

#include <algorithm>
#include <array>
#include <compare>
#include <span>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/functions/datatype.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;
using functions::xsd::Number;
using Kind = Expression::Kind;

/// Longer than any path.
constexpr std::int64_t kEndless = std::int64_t{1} << 48;

/// What is known of the lengths that pass a condition. The default is nothing.
struct Lengths {
  std::int64_t all_below = 0;         ///< every smaller length passes
  std::int64_t none_from = kEndless;  ///< no length passes from this one on
};

constexpr Lengths kEvery{kEndless, kEndless};
constexpr Lengths kNone{0, 0};

Lengths both(Lengths a, Lengths b) {
  return {std::min(a.all_below, b.all_below), std::min(a.none_from, b.none_from)};
}

Lengths either(Lengths a, Lengths b) {
  return {std::max(a.all_below, b.all_below), std::max(a.none_from, b.none_from)};
}

std::optional<Variable> measured_path(const Expression& expression) {
  if (!calls(expression, Builtin::kPathLength) || expression.arguments.size() != 1) return {};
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

/// The path whose length `expression` is, by a call or by a name.
std::optional<Variable> path_of(const Expression& expression, const algebra::Group& group) {
  return expression.kind == Kind::kVariable ? path_measured_as(expression.variable, group)
                                            : measured_path(expression);
}

/// Whether a comparison is true of operands in this order, which is none if one is NaN.
bool holds(Builtin comparison, std::partial_ordering order) {
  switch (comparison) {
    case Builtin::kLess:
      return std::is_lt(order);
    case Builtin::kLessOrEqual:
      return std::is_lteq(order);
    case Builtin::kGreater:
      return std::is_gt(order);
    case Builtin::kGreaterOrEqual:
      return std::is_gteq(order);
    default:
      return std::is_eq(order) == (comparison == Builtin::kEqual);
  }
}

/// The lengths that pass `test`, which looks only at how a length compares with `limit`.
template <typename Test>
Lengths lengths_passing(const Number& limit, Test test) {
  // A binary search with the evaluator's own comparison, so that no rounding can differ from it.
  const auto end_of = [&](auto is_before) {
    std::int64_t low = 0;
    for (std::int64_t high = kEndless; low < high;) {
      const std::int64_t middle = low + (high - low) / 2;
      if (is_before(Number::integer(middle) <=> limit)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  };
  const std::int64_t end_of_less = end_of([](auto order) { return std::is_lt(order); });
  const std::int64_t end_of_equal = end_of([](auto order) { return std::is_lteq(order); });

  Lengths lengths = kNone;
  std::int64_t begin = 0;
  for (const std::int64_t end : {end_of_less, end_of_equal, kEndless}) {
    if (begin < end && test(Number::integer(begin))) {
      if (lengths.all_below == begin) lengths.all_below = end;
      lengths.none_from = end;
    }
    begin = end;
  }
  return lengths;
}

/// Reads conditions for what they say of the length of one path.
class LengthAnalysis {
 public:
  LengthAnalysis(Variable path, const algebra::Group& group) : path_(path), group_(group) {}

  /// The lengths for which `condition` has the value `truth`. An error has neither value.
  [[nodiscard]] Lengths of(const Expression& condition, bool truth) const {
    const std::span<const Expression> arguments = condition.arguments;
    switch (const Builtin builtin = numeric_builtin_of(condition)) {
      case Builtin::kNot:
        return of(arguments[0], !truth);
      case Builtin::kAnd:
      case Builtin::kOr:
        return combined(arguments, (builtin == Builtin::kAnd) == truth,
                        [&](const Expression& operand) { return of(operand, truth); });
      case Builtin::kIn:
      case Builtin::kNotIn: {
        const bool is_member = (builtin == Builtin::kIn) == truth;
        return combined(arguments.subspan(1), !is_member, [&](const Expression& member) {
          return of_comparison(arguments[0], Builtin::kEqual, member, is_member);
        });
      }
      case Builtin::kEqual:
      case Builtin::kNotEqual:
      case Builtin::kLess:
      case Builtin::kLessOrEqual:
      case Builtin::kGreater:
      case Builtin::kGreaterOrEqual:
        return of_comparison(arguments[0], builtin, arguments[1], truth);
      default:
        return {};
    }
  }

 private:
  /// The lengths that pass all of the parts, or else any of them.
  template <typename LengthsOf>
  static Lengths combined(std::span<const Expression> parts, bool all, LengthsOf lengths_of) {
    Lengths lengths = all ? kEvery : kNone;
    for (const Expression& part : parts) lengths = (all ? both : either)(lengths, lengths_of(part));
    return lengths;
  }

  [[nodiscard]] Lengths of_comparison(const Expression& left, Builtin comparison,
                                      const Expression& right, bool truth) const {
    const bool mirrored = path_of(right, group_) == path_;
    const Expression& length = mirrored ? right : left;
    const std::optional<Number> limit = number_in(mirrored ? left : right);
    if (!limit || path_of(length, group_) != path_) return {};
    Lengths lengths = lengths_passing(*limit, [&](const Number& n) {
      return holds(comparison, mirrored ? *limit <=> n : n <=> *limit) == truth;
    });
    // An exact bound lets the path go unread, but the BIND that names its length reads it.
    if (length.kind == Kind::kVariable) lengths.all_below = 0;
    return lengths;
  }

  Variable path_;
  const algebra::Group& group_;
};

void add_measured_paths(const Expression& expression, const algebra::Group& group,
                        VariableSet& paths) {
  if (const std::optional<Variable> path = path_of(expression, group)) paths.insert(*path);
  for (const Expression& argument : expression.arguments) {
    add_measured_paths(argument, group, paths);
  }
}

}  // namespace

std::optional<Number> number_in(const Expression& expression) {
  if (calls(expression, Builtin::kSubtract) && expression.arguments.size() == 1) {
    const std::optional<Number> number = number_in(expression.arguments[0]);
    return number ? std::optional(-*number) : std::nullopt;
  }
  if (expression.kind != Kind::kConstant) return {};
  const functions::Datatype* datatype = functions::find_datatype(expression.constant.datatype);
  if (datatype == nullptr) return {};
  const functions::Meaning meaning = datatype->parse(expression.constant.value);
  const auto* number = std::get_if<Number>(&meaning);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

Builtin numeric_builtin_of(const Expression& expression) {
  constexpr std::array kComparisons = {Builtin::kLess, Builtin::kLessOrEqual, Builtin::kEqual,
                                       Builtin::kGreaterOrEqual, Builtin::kGreater};
  const Builtin builtin = builtin_of(expression);
  const std::optional<functions::Comparison> comparison = functions::comparison_of(builtin);
  return comparison ? kComparisons.at(static_cast<std::size_t>(*comparison)) : builtin;
}

std::optional<LengthBound> length_bound(const Expression& condition, const algebra::Group& group) {
  VariableSet paths;
  add_measured_paths(condition, group, paths);
  for (const Variable path : paths) {
    const auto [all_below, none_from] = LengthAnalysis(path, group).of(condition, true);
    if (none_from == kEndless) continue;
    if (none_from == 0) return LengthBound{path, 0, false};
    return LengthBound{path, static_cast<std::uint64_t>(none_from - 1), all_below == none_from};
  }
  return {};
}

}  // namespace pathfinder::query::optimiser
