// Arithmetic on inline integers, and the parts of inline dates.

#include "query/functions/inline_order.hpp"
#include "query/functions/kernels/kernel.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;
using rdf_store::InlineKind;

/// `operation` works in 128 bits, where nothing overflows.
template <typename Operation>
Kernel on_integers(const Node& call, Compiler& compiler, Operation operation) {
  const auto function = [operation](TermId a, TermId b) {
    if (!are_inline_integers(a, b)) return error_or_undecided(a, b);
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
    return on_integers(call, compiler, std::plus<>());
  if (call.builtin == Builtin::kSubtract || call.builtin == Builtin::kGraphSubtract)
    return on_integers(call, compiler, std::minus<>());
  return on_integers(call, compiler, std::multiplies<>());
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
