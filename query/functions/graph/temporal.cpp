#include "query/functions/graph/temporal.hpp"

#include <fmt/core.h>

#include <array>

#include "query/functions/graph/moment_parts.hpp"
#include "query/functions/graph/scalars.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Decimal;
using xsd::Duration;
using xsd::Moment;

/// How many whole `unit`s there are in the months or the nanoseconds of a duration; with a
/// `larger` unit, besides those that make up whole ones of it.
struct Component {
  std::string_view name;
  bool is_in_months;
  std::int64_t unit;
  std::int64_t larger = 0;
};

constexpr std::int64_t kSecond = kNanosecondsPerSecond;
constexpr std::int64_t kDay = kSecondsPerDay * kSecond;

/// XSD does not keep days apart from hours, so the hours include those of the days.
constexpr auto kComponents = std::to_array<Component>({
    {"years", true, 12},
    {"quarters", true, 3},
    {"months", true, 1},
    {"quartersOfYear", true, 3, 12},
    {"monthsOfYear", true, 1, 12},
    {"monthsOfQuarter", true, 1, 3},
    {"weeks", false, 7 * kDay},
    {"days", false, kDay},
    {"hours", false, 3600 * kSecond},
    {"minutes", false, 60 * kSecond},
    {"seconds", false, kSecond},
    {"milliseconds", false, 1'000'000},
    {"microseconds", false, 1000},
    {"nanoseconds", false, 1},
    {"daysOfWeek", false, kDay, 7 * kDay},
    {"hoursOfDay", false, 3600 * kSecond, kDay},
    {"minutesOfHour", false, 60 * kSecond, 3600 * kSecond},
    {"secondsOfMinute", false, kSecond, 60 * kSecond},
    {"millisecondsOfSecond", false, 1'000'000, kSecond},
    {"microsecondsOfSecond", false, 1000, kSecond},
    {"nanosecondsOfSecond", false, 1, kSecond},
});

Operand whole_number(Call& call, const Decimal& number) {
  return number_result(call, *xsd::Number::decimal(number).cast(xsd::Number::Type::kInteger));
}

Operand of_duration(Call& call, const Duration& duration, std::string_view name) {
  for (const Component& component : kComponents) {
    if (!support::same_ignoring_case(component.name, name)) continue;
    // As in Cypher, the fraction of a second is never negative: -0.4 is -1 and 0.6.
    const bool is_of_fraction = component.unit < kSecond && component.larger != 0;
    Decimal amount = duration.months;
    if (!component.is_in_months) {
      const Decimal whole = duration.seconds.floor();
      amount = (is_of_fraction              ? duration.seconds - whole
                : component.unit == kSecond ? whole
                                            : duration.seconds) *
               Decimal(kSecond);
    }
    if (const Decimal larger(component.larger); component.larger != 0)
      amount = amount - (amount / larger).truncated() * larger;
    return whole_number(call, amount / Decimal(component.unit));
  }
  call.fail(fmt::format("a duration has no component {}", support::excerpt(name)),
            "write years, months, days, hours, minutes, seconds or the like");
}

Moment::Fields fields_for(MomentPart part) {
  if (part >= MomentPart::kHour) return Moment::kTime;
  if (part == MomentPart::kYear) return Moment::kYear;
  if (part == MomentPart::kMonth || part == MomentPart::kQuarter) return Moment::kMonth;
  return part == MomentPart::kDay ? Moment::kDay : Moment::kDate;
}

Operand of_moment(Call& call, const Moment& moment, std::string_view name) {
  const auto is = [&](std::string_view other) { return support::same_ignoring_case(name, other); };
  const std::optional<MomentPart> part = is("weekDay")      ? MomentPart::kDayOfWeek
                                         : is("quarterDay") ? MomentPart::kDayOfQuarter
                                                            : moment_part_named(name);
  if (part && moment.has(fields_for(*part))) return call.integer(part_of(moment, *part));
  if (is("weekYear") && moment.has(Moment::kDate)) return call.integer(week_year_of(moment));
  if ((is("epochSeconds") || is("epochMillis")) && moment.has(Moment::kDate))
    return whole_number(call, (moment.instant() * Decimal(is("epochMillis") ? 1000 : 1)).floor());
  if (moment.zone) {
    if (is("timezone") || is("offset")) return call.string(moment.zone_text());
    if (is("offsetMinutes")) return call.integer(*moment.zone);
    if (is("offsetSeconds")) return call.integer(*moment.zone * 60);
  }
  call.fail(fmt::format("{} has no component {}", support::excerpt(moment.canonical()),
                        support::excerpt(name)),
            "a date has a year, a month, a day and a dayOfWeek, and a time an hour, a minute and a "
            "second");
}

}  // namespace

Operand temporal_component(Call& call, const Value& temporal, std::string_view name) {
  const auto* moment = temporal.as<Moment>();
  return moment != nullptr ? of_moment(call, *moment, name)
                           : of_duration(call, *temporal.as<Duration>(), name);
}

}  // namespace pathfinder::query::functions
