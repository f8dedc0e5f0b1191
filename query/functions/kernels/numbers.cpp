// Arithmetic on inline integers and doubles, and the parts of inline dates.

#include "query/functions/inline_order.hpp"
#include "query/functions/kernels/kernel.hpp"
#include "rdf_store/inline_double.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;
using rdf_store::InlineKind;

/// Empty unless it is an inline double or integer.
std::optional<double> as_double(TermId id) noexcept {
  const InlineKind kind = inline_kind(id);
  if (kind == InlineKind::kInteger) return static_cast<double>(integer_value(id));
  return is_double(kind) ? std::optional(double_value(id)) : std::nullopt;
}

/// On integers `operation` works in 128 bits, where nothing overflows.
template <typename Operation>
Kernel on_numbers(const Node& call, Compiler& compiler, Operation operation) {
  const int format = compiler.context.terms.snapshot().format();
  const auto function = [operation, format](TermId a, TermId b) {
    if (!are_inline_integers(a, b)) {
      const std::optional<double> x = as_double(a);
      const std::optional<double> y = as_double(b);
      if (!x || !y) return error_or_undecided(a, b);
      return rdf_store::canonical_double_id(operation(*x, *y), format).value_or(kUndecided);
    }
    const xsd::Int128 exact = operation(xsd::Int128{integer_value(a)}, integer_value(b));
    const auto result = static_cast<std::int64_t>(exact);
    return result == exact && rdf_store::fits_inline(result) ? rdf_store::integer_id(result)
                                                             : kUndecided;
  };
  return map(compiler.compile(call.arguments()[0]), compiler.compile(call.arguments()[1]),
             compiler.context, function);
}

template <typename Part>
Kernel on_days(const Node& call, Compiler& compiler, Part part) {
  return map(compiler.compile(call.arguments()[0]), compiler.context, [part](TermId id) {
    const InlineKind kind = inline_kind(id);
    if (kind == InlineKind::kDate || is_date_time(kind)) {
      return rdf_store::integer_id(part(day_of(id)));
    }
    return id == kNoTerm || has_inline_value(id) ? kNoTerm : kUndecided;
  });
}

}  // namespace

Kernel arithmetic(const Node& call, Compiler& compiler) {
  if (call.arguments().size() != 2) return {};
  if (call.builtin == Builtin::kAdd || call.builtin == Builtin::kGraphAdd)
    return on_numbers(call, compiler, std::plus<>());
  if (call.builtin == Builtin::kSubtract || call.builtin == Builtin::kGraphSubtract)
    return on_numbers(call, compiler, std::minus<>());
  return on_numbers(call, compiler, std::multiplies<>());
}

Kernel date_part(const Node& call, Compiler& compiler) {
  using Day = std::chrono::year_month_day;
  if (call.builtin == Builtin::kYear) {
    return on_days(call, compiler, [](Day day) { return static_cast<int>(day.year()); });
  }
  if (call.builtin == Builtin::kMonth) {
    return on_days(call, compiler, [](Day day) { return static_cast<unsigned>(day.month()); });
  }
  return on_days(call, compiler, [](Day day) { return static_cast<unsigned>(day.day()); });
}

}  // namespace pathfinder::query::functions::kernels
