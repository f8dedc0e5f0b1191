// The fields of dates and times. Each function takes any type that has its field.

#include "rdf_store/vocabulary.hpp"
#include "sparql/functions/builtins/table.hpp"

namespace pathfinder::sparql::functions {
namespace {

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
  const xsd::Decimal offset(xsd::Int128{*moment->zone} * 60);
  return call.computed(xsd::Duration{xsd::Duration::Type::kDayTime, {}, offset});
}

Operand zone_as_string(Call& call) {
  const auto* moment = call.value(0).as<Moment>();
  return moment != nullptr ? call.string(moment->zone_text()) : kError;
}

Operand now(Call& call) { return call.computed(call.context().now()); }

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
  };
}

}  // namespace pathfinder::sparql::functions
