#include "query/functions/graph/durations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/match_whole.hpp"
#include "query/functions/graph/moment_parts.hpp"
#include "query/functions/graph/type_error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using xsd::Decimal;
using xsd::Duration;
using xsd::Moment;

/// The mean of the Gregorian calendar.
constexpr std::int64_t kSecondsPerMonth = 2'629'746;

struct Unit {
  std::string_view name;
  bool is_in_months;  ///< else in seconds
  std::int64_t size;
  std::size_t scale = 0;  ///< `size` is over this power of ten
};

/// The first seven are in the order of ISO 8601.
constexpr auto kUnits = std::to_array<Unit>({
    {"years", true, 12},
    {"months", true, 1},
    {"weeks", false, 7 * kSecondsPerDay},
    {"days", false, kSecondsPerDay},
    {"hours", false, 3600},
    {"minutes", false, 60},
    {"seconds", false, 1},
    {"quarters", true, 3},
    {"milliseconds", false, 1, 3},
    {"microseconds", false, 1, 6},
    {"nanoseconds", false, 1, 9},
});

void add_units(const Decimal& count, const Unit& unit, Duration& sum) {
  Decimal& part = unit.is_in_months ? sum.months : sum.seconds;
  part = part + count * Decimal(unit.size, unit.scale);
}

/// Unlike XSD, Cypher has weeks, and a sign and a fraction for each unit. It also has the form of
/// a date and a time.
Duration parse_duration(const Call& call, std::string_view text) {
  static const RE2 kWithUnits(fmt::format(
      "(?i)([+-]?)P(?:{0}Y)?(?:{0}M)?(?:{0}W)?(?:{0}D)?(?:T(?:{0}H)?(?:{0}M)?(?:{0}S)?)?",
      R"(([+-]?\d{1,30}(?:\.\d{1,30})?))"));
  static const RE2 kLikeDate(
      R"(([+-]?)P(\d{4})-?(\d\d)()-?(\d\d)T(\d\d):?(\d\d):?(\d\d(?:\.\d{1,30})?))");
  const auto groups =
      match_whole<8>(kWithUnits, text)
          .value_or(match_whole<8>(kLikeDate, text).value_or(std::array<std::string_view, 8>{}));
  Duration sum;
  bool has_unit = false;
  for (std::size_t i = 1; i < groups.size(); ++i) {
    if (groups[i].empty()) continue;
    add_units(*Decimal::parse(groups[i]), kUnits[i - 1], sum);
    has_unit = true;
  }
  if (!has_unit) {
    call.fail(fmt::format("'{}' is not a duration", support::excerpt(text)),
              "write it as in 'P1Y2M3DT4H5M6.7S', or as a map such as {days: 3}");
  }
  return groups[0] == "-" ? -sum : sum;
}

Duration duration_of_map(Call& call, TermId map) {
  Duration sum;
  for_each_entry(call, map, [&](std::string_view key, const Value& value) {
    const auto* unit = std::ranges::find_if(
        kUnits, [&](const Unit& each) { return support::same_ignoring_case(each.name, key); });
    if (unit == kUnits.end()) {
      call.fail(fmt::format("a duration has no unit {}", support::excerpt(key)),
                "write years, months, weeks, days, hours, minutes, seconds or milliseconds");
    }
    const auto* count = value.as<xsd::Number>();
    if (count == nullptr)
      call.fail(fmt::format("the {} of a duration must be a number", key), "use toFloat()");
    add_units(finite_amount(call, *count), *unit, sum);
  });
  return sum;
}

Operand duration(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  Duration sum;
  if (QueryTerms::is_map(operand.id)) {
    sum = duration_of_map(call, operand.id);
  } else if (const Value& value = call.value(0, operand); value.is_string()) {
    sum = parse_duration(call, value.lexical());
  } else if (value.as<Duration>() != nullptr) {
    return operand;
  } else {
    fail_type(call, 0, operand, "a string or a map", "write it as in duration({days: 3})");
  }
  return duration_result(call, sum.months, sum.seconds);
}

/// Makes both dateTimes of one zone.
void align(Moment& start, Moment& end) {
  if (start.fields == Moment::kTime || end.fields == Moment::kTime) {
    end.year = start.year;
    end.month = start.month;
    end.day = start.day;
  }
  start.fields = end.fields = Moment::kDateTime;
  if (start.zone && end.zone) end = in_zone(end, *start.zone).value_or(end);
  if (!start.zone || !end.zone) start.zone = end.zone = std::nullopt;
}

/// Needs moments that are aligned.
Duration whole_months_between(const Moment& start, const Moment& end) {
  std::int64_t months = (end.year - start.year) * 12 + end.month - start.month;
  const auto within_month = [](const Moment& moment) {
    return std::tie(moment.day, moment.hour, moment.minute, moment.second);
  };
  if (months > 0 && within_month(end) < within_month(start)) --months;
  if (months < 0 && within_month(end) > within_month(start)) ++months;
  return {.months = Decimal(months)};
}

Operand between(Call& call, const Moment& start, const Moment& end) {
  Duration months = whole_months_between(start, end);
  const auto rest = [&] {
    const std::optional<Moment> reached = add(start, months);
    if (!reached) fail_out_of_range(call);
    return end.instant() - reached->instant();
  };
  // Going back to the last day of a shorter month can overshoot by some hours.
  if (months.months.sign() * rest().sign() < 0) months.months = months.months + Decimal(1);
  return duration_result(call, months.months, rest());
}

Operand in_months(Call& call, const Moment& start, const Moment& end) {
  return duration_result(call, whole_months_between(start, end).months, {});
}

Decimal whole_days_of(const Decimal& seconds) {
  return (seconds.truncated() / Decimal(kSecondsPerDay)).truncated() * Decimal(kSecondsPerDay);
}

Operand in_days(Call& call, const Moment& start, const Moment& end) {
  return duration_result(call, {}, whole_days_of(end.instant() - start.instant()));
}

Operand in_seconds(Call& call, const Moment& start, const Moment& end) {
  return duration_result(call, {}, end.instant() - start.instant());
}

Function difference(std::string_view name, Operand (*body)(Call&, const Moment&, const Moment&)) {
  return {graph_function(name), 2, 2, [body](Call& call) {
            std::optional<Moment> start = moment_argument(call, 0);
            std::optional<Moment> end = moment_argument(call, 1);
            if (!start || !end) return kError;
            const bool has_days = start->fields != Moment::kTime && end->fields != Moment::kTime;
            if (!has_days && body != in_seconds && body != between)
              return duration_result(call, {}, {});
            align(*start, *end);
            return (has_days ? body : in_seconds)(call, *start, *end);
          }};
}

}  // namespace

Decimal finite_amount(const Call& call, const xsd::Number& number) {
  const std::optional<xsd::Number> amount = number.cast(xsd::Number::Type::kDecimal);
  if (!amount) call.fail("a duration cannot be infinite or NaN", "test the number with isNaN()");
  return amount->exact();
}

Operand duration_result(Call& call, const Decimal& months, const Decimal& seconds) {
  const Decimal whole_months = months.truncated();
  const Decimal all_seconds = seconds + (months - whole_months) * Decimal(kSecondsPerMonth);
  const Duration result{
      .months = whole_months,
      .seconds = (all_seconds * Decimal(kNanosecondsPerSecond)).truncated() * Decimal(1, 9)};
  if (!result.months.to_int64() || !result.seconds.truncated().to_int64()) fail_out_of_range(call);
  if (result.months.sign() * result.seconds.sign() < 0) {
    call.fail("a duration cannot have months and days of opposite signs",
              "add the two parts to the date one after the other");
  }
  return call.computed(result);
}

Operand moved(Call& call, const Moment& moment, const Duration& duration) {
  Duration step{.months = duration.months, .seconds = duration.seconds};
  if (moment.fields == Moment::kTime) step.months = {};
  if (!moment.has(Moment::kTime)) step.seconds = whole_days_of(step.seconds);
  Moment start = moment;
  if (!start.has(Moment::kTime)) start.fields = Moment::kDate;  // a year counts as its first day
  const std::optional<Moment> result = add(start, step);
  if (!result) fail_out_of_range(call);
  return call.computed(result);
}

Decimal seconds_between(Moment start, Moment end) {
  align(start, end);
  return end.instant() - start.instant();
}

std::vector<Function> graph_duration_functions() {
  return {
      {graph_function("duration"), 1, 1, duration}, difference("duration.between", between),
      difference("duration.inMonths", in_months),   difference("duration.inDays", in_days),
      difference("duration.inSeconds", in_seconds),
  };
}

}  // namespace pathfinder::query::functions
