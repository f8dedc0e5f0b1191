#include "query/functions/comparison_ranges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "query/functions/comparison.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"
#include "support/bisect.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Expression;
using rdf_store::IdRange;
using rdf_store::InlineKind;
using support::bisect;

/// Whether each value of `kind` compares with `constant` without an error or a warning.
bool is_of_family(InlineKind kind, const Value& constant) {
  if (constant.as<xsd::Number>() != nullptr) return is_number(kind);
  if (constant.as<bool>() != nullptr) return kind == InlineKind::kBoolean;
  const auto* moment = constant.as<xsd::Moment>();
  if (moment == nullptr) return false;
  if (moment->fields == xsd::Moment::kDate) return kind == InlineKind::kDate && !moment->zone;
  return moment->fields == xsd::Moment::kDateTime &&
         kind == (moment->zone ? InlineKind::kUtcDateTime : InlineKind::kLocalDateTime);
}

/// Like `bisect`, and quicker if the answer is near `low`.
template <typename Predicate>
std::uint64_t gallop(std::uint64_t low, std::uint64_t high, Predicate before) {
  std::uint64_t step = 1;
  for (; low + step < high && before(low + step - 1); step *= 2) low += step;
  return bisect(low, std::min(low + step, high), before);
}

/// Where the ids of `kind` start that are less than `constant`, equal and greater, and their end.
std::array<std::uint64_t, 4> thresholds(InlineKind kind, const Value& constant, Value& probe) {
  const auto order_of = [&](std::uint64_t id) {
    probe.set_inline(TermId{id});
    return order(probe, constant).value();
  };
  const std::uint64_t first = bits_of(ids_of(kind).first);
  const std::uint64_t end = bits_of(ids_of(kind).last) + 1;
  const auto equal = bisect(first, end, [&](auto id) { return std::is_lt(order_of(id)); });
  const auto greater = gallop(equal, end, [&](auto id) { return std::is_eq(order_of(id)); });
  return {first, equal, greater, end};
}

void append_range(IdRange range, InlineKind kind, std::vector<IdRange>& ranges) {
  const bool continues = !ranges.empty() && inline_kind(ranges.back().last) == kind &&
                         bits_of(ranges.back().last) + 1 == bits_of(range.first);
  if (continues) {
    ranges.back().last = range.last;
  } else {
    ranges.push_back(range);
  }
}

}  // namespace

std::optional<Comparison> comparison_of(algebra::Builtin builtin) noexcept {
  using algebra::Builtin;
  if (builtin == Builtin::kLess || builtin == Builtin::kGraphLess) return Comparison::kLess;
  if (builtin == Builtin::kLessOrEqual || builtin == Builtin::kGraphLessOrEqual)
    return Comparison::kLessOrEqual;
  if (builtin == Builtin::kEqual || builtin == Builtin::kGraphEqual) return Comparison::kEqual;
  if (builtin == Builtin::kGreaterOrEqual || builtin == Builtin::kGraphGreaterOrEqual)
    return Comparison::kGreaterOrEqual;
  if (builtin == Builtin::kGreater || builtin == Builtin::kGraphGreater)
    return Comparison::kGreater;
  return {};
}

ComparisonRanges comparison_ranges(Comparison comparison, TermId constant,
                                   Environment& environment) {
  FunctionState& context = environment.context();
  return comparison_ranges(comparison, context.decode(constant), context);
}

ComparisonRanges comparison_ranges(Comparison comparison, const Value& constant,
                                   FunctionState& context) {
  const auto* number = constant.as<xsd::Number>();
  const bool is_nan = number != nullptr && !number->is_exact() && std::isnan(number->to_double());
  Value probe(&context.budget);
  ComparisonRanges ranges;
  for (std::size_t i = 0; i < rdf_store::kInlineKinds; ++i) {
    const auto kind = static_cast<InlineKind>(i);
    if (!is_of_family(kind, constant)) continue;
    if (is_nan) {
      ranges.failing.push_back(ids_of(kind));
      continue;
    }
    const std::array<std::uint64_t, 4> starts = thresholds(kind, constant, probe);
    for (const int sign : {-1, 0, 1}) {
      const std::uint64_t first = starts[sign + 1];
      const std::uint64_t end = starts[sign + 2];
      if (first == end) continue;
      append_range({TermId{first}, TermId{end - 1}}, kind,
                   holds(comparison, sign) ? ranges.passing : ranges.failing);
    }
  }
  return ranges;
}

std::optional<ConstantComparison> as_constant_comparison(const Expression& expression) {
  const std::optional<Comparison> comparison = comparison_of(builtin_of(expression));
  if (!comparison || expression.arguments.size() != 2) return {};
  for (const std::size_t side : {0, 1}) {
    const Expression& variable = expression.arguments[side];
    const Expression& constant = expression.arguments[1 - side];
    if (variable.kind == Expression::Kind::kVariable &&
        constant.kind == Expression::Kind::kConstant) {
      return ConstantComparison{variable.variable, side == 0 ? *comparison : mirrored(*comparison),
                                &constant.constant};
    }
  }
  return {};
}

}  // namespace pathfinder::query::functions
