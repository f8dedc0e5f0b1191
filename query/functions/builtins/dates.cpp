// The fields of dates, times and durations. Each function takes any type that has its field.

#include <fmt/core.h>

#include "query/functions/builtins/table.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Decimal;
using xsd::Duration;
using xsd::Moment;

template <Moment::Fields Field, auto Member>
Operand field(Call& call) {
  const auto* moment = call.value(0).as<Moment>();
  return moment != nullptr && moment->has(Field) ? call.integer(moment->*Member) : kError;
}

/// Whole seconds are written without ".0", as in the tests of the standard.
Operand seconds(Call& call) {
  const auto* moment = call.value(0).as<Moment>();
  if (moment == nullptr || !moment->has(Moment::kTime)) return kError;
  return call.typed(moment->second.to_string(), rdf_store::vocabulary::kXsdDecimal);
}

Operand zone_as_duration(Call& call) {
  const auto* moment = call.value(0).as<Moment>();
  if (moment == nullptr || !moment->zone) return kError;
  const Decimal offset(xsd::Int128{*moment->zone} * 60);
  return call.computed(Duration{Duration::Type::kDayTime, {}, offset});
}

Operand zone_as_string(Call& call) {
  const auto* moment = call.value(0).as<Moment>();
  return moment != nullptr ? call.string(moment->zone_text()) : kError;
}

Operand now(Call& call) { return call.computed(call.context().now()); }

/// What is left of `amount`, with its sign, once the whole multiples of `unit` are taken.
Decimal remainder(const Decimal& amount, int unit) {
  return amount - (amount / Decimal(unit)).truncated() * Decimal(unit);
}

/// XPath's function for a field of a duration in canonical form: how many of `unit` there are in
/// `part`, besides those that make up a `larger` unit. Only seconds have a fraction.
Function duration_field(std::string_view name, Decimal Duration::*part, int unit,
                        std::optional<int> larger) {
  const auto body = [=](Call& call) {
    const auto* duration = call.value(0).as<Duration>();
    if (duration == nullptr) return kError;
    const Decimal amount = larger ? remainder(duration->*part, *larger) : duration->*part;
    if (part == &Duration::seconds && unit == 1) {
      return call.typed(amount.to_string(), rdf_store::vocabulary::kXsdDecimal);
    }
    return call.computed(
        xsd::Number::decimal(amount / Decimal(unit)).cast(xsd::Number::Type::kInteger));
  };
  return {fmt::format("{}{}-from-duration", rdf_store::vocabulary::kXPathFunctions, name), 1, 1,
          body};
}

}  // namespace

std::vector<Function> date_functions() {
  return {
      {"NOW", 0, 0, now},
      {"YEAR", 1, 1, field<Moment::kYear, &Moment::year>},
      {"MONTH", 1, 1, field<Moment::kMonth, &Moment::month>},
      {"DAY", 1, 1, field<Moment::kDay, &Moment::day>},
      {"HOURS", 1, 1, field<Moment::kTime, &Moment::hour>},
      {"MINUTES", 1, 1, field<Moment::kTime, &Moment::minute>},
      {"SECONDS", 1, 1, seconds},
      {"TIMEZONE", 1, 1, zone_as_duration},
      {"TZ", 1, 1, zone_as_string},
      duration_field("years", &Duration::months, 12, {}),
      duration_field("months", &Duration::months, 1, 12),
      duration_field("days", &Duration::seconds, 86'400, {}),
      duration_field("hours", &Duration::seconds, 3600, 86'400),
      duration_field("minutes", &Duration::seconds, 60, 3600),
      duration_field("seconds", &Duration::seconds, 1, 60),
  };
}

}  // namespace pathfinder::query::functions
