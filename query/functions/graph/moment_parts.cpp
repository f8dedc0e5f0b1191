#include "query/functions/graph/moment_parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "query/functions/xsd/calendar.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

namespace calendar = xsd::calendar;
using xsd::Decimal;
using xsd::Moment;
using enum MomentPart;

constexpr std::int64_t kLastYear = 999'999'999;

std::int64_t day_of(const Moment& moment) {
  return calendar::day_number({moment.year, moment.month, moment.day});
}

/// Months past 12 are those of the next year.
std::int64_t start_of(std::int64_t year, std::int64_t month = 1) {
  return calendar::day_number({year + (month - 1) / 12, static_cast<int>((month - 1) % 12 + 1), 1});
}

/// Day 0 was a Thursday.
std::int64_t weekday_of(std::int64_t day) { return ((day + 3) % 7 + 7) % 7 + 1; }

/// The first week has January 4.
std::int64_t start_of_weeks(std::int64_t year) {
  const std::int64_t fourth = start_of(year) + 3;
  return fourth - weekday_of(fourth) + 1;
}

/// Reads the parts of one moment, and checks them.
class Assembler {
 public:
  Assembler(const Call& call, const MomentParts& parts) : call_(call), parts_(parts) {}

  /// Days since 1970.
  [[nodiscard]] std::int64_t day() const {
    const bool by_week = has({kWeek, kDayOfWeek});
    const bool by_quarter = has({kQuarter, kDayOfQuarter});
    if (int{by_week} + int{by_quarter} + int{has({kOrdinalDay})} + int{has({kMonth, kDay})} > 1) {
      call_.fail("the date is given in two ways",
                 "give a month and a day, a week and a dayOfWeek, a quarter and a dayOfQuarter, or "
                 "an ordinalDay");
    }
    require_larger(parts_.date, {{kDay, kMonth}, {kDayOfWeek, kWeek}, {kDayOfQuarter, kQuarter}});
    if (!parts_.date && !parts_[kYear]) fail_missing(kYear);
    std::int64_t year = get(kYear, -kLastYear, kLastYear);
    if (by_week) {
      if (!parts_[kYear]) year = week_year_of(*parts_.date);
      const std::int64_t first = start_of_weeks(year);
      const std::int64_t week = get(kWeek, 1, (start_of_weeks(year + 1) - first) / 7);
      return first + 7 * (week - 1) + get(kDayOfWeek, 1, 7) - 1;
    }
    if (has({kOrdinalDay})) return day_within(kOrdinalDay, year, 1, 12);
    if (by_quarter) return day_within(kDayOfQuarter, year, 3 * get(kQuarter, 1, 4) - 2, 3);
    return day_within(kDay, year, get(kMonth, 1, 12), 1);
  }

  /// Seconds since midnight.
  [[nodiscard]] Decimal time() const {
    require_larger(parts_.time, {{kMinute, kHour},
                                 {kSecond, kMinute},
                                 {kMillisecond, kSecond},
                                 {kMicrosecond, kSecond},
                                 {kNanosecond, kSecond}});
    const std::int64_t seconds =
        get(kHour, 0, 23) * 3600 + get(kMinute, 0, 59) * 60 + get(kSecond, 0, 59);
    if (!has({kMillisecond, kMicrosecond, kNanosecond}))
      return Decimal(seconds) + Decimal(get(kNanosecond, 0, kNanosecondsPerSecond), 9);
    // Each may fill only what the larger ones leave.
    std::int64_t nanoseconds = 0;
    std::int64_t room = kNanosecondsPerSecond;
    for (const auto& [part, size] : {std::pair(kMillisecond, 1'000'000),
                                     std::pair(kMicrosecond, 1000), std::pair(kNanosecond, 1)}) {
      if (!parts_[part]) continue;
      nanoseconds += get(part, 0, room / size - 1) * size;
      room = size;
    }
    return Decimal(seconds) + Decimal(nanoseconds, 9);
  }

  [[noreturn]] void fail_missing(MomentPart part) const {
    call_.fail(fmt::format("the {} is missing", name_of(part)), "add it to the map");
  }

 private:
  static std::string_view name_of(MomentPart part) {
    return kMomentPartNames[static_cast<std::size_t>(part)];
  }

  [[nodiscard]] bool has(std::initializer_list<MomentPart> any) const {
    return std::ranges::any_of(any, [&](MomentPart part) { return parts_[part].has_value(); });
  }

  void require_larger(const std::optional<Moment>& source,
                      std::initializer_list<std::pair<MomentPart, MomentPart>> pairs) const {
    for (const auto& [part, larger] : pairs)
      if (!source && parts_[part] && !parts_[larger]) fail_missing(larger);
  }

  /// As it is given; or else as near as can be to that of the source; or else the least.
  [[nodiscard]] std::int64_t get(MomentPart part, std::int64_t least, std::int64_t most) const {
    if (const std::optional<std::int64_t>& given = parts_[part]) {
      if (*given >= least && *given <= most) return *given;
      call_.fail(fmt::format("there is no {} {} here", name_of(part), *given),
                 fmt::format("give one from {} to {}", least, most));
    }
    const std::optional<Moment>& source = part < kHour ? parts_.date : parts_.time;
    if (!source) return least;
    return part == kYear ? source->year : std::min(part_of(*source, part), most);
  }

  [[nodiscard]] std::int64_t day_within(MomentPart part, std::int64_t year, std::int64_t month,
                                        int months) const {
    const std::int64_t first = start_of(year, month);
    return first + get(part, 1, start_of(year, month + months) - first) - 1;
  }

  const Call& call_;
  const MomentParts& parts_;
};

/// Moves the source of the time to the zone that is asked for, and that of the date with it.
void convert_sources(const Call& call, MomentParts& parts) {
  Moment both = *parts.time;
  if (parts.date) {
    both.year = parts.date->year;
    both.month = parts.date->month;
    both.day = parts.date->day;
  }
  parts.time = in_zone(both, *parts.zone);
  if (!parts.time) fail_out_of_range(call);
  if (parts.date) parts.date = parts.time;
}

}  // namespace

std::optional<MomentPart> moment_part_named(std::string_view name) noexcept {
  for (std::size_t i = 0; i < kMomentPartNames.size(); ++i)
    if (support::same_ignoring_case(kMomentPartNames[i], name)) return static_cast<MomentPart>(i);
  return {};
}

std::int64_t week_year_of(const Moment& moment) {
  const std::int64_t day = day_of(moment);
  return calendar::date_of(day - weekday_of(day) + 4).year;  // that of its Thursday
}

std::int64_t part_of(const Moment& moment, MomentPart part) {
  const auto in_units = [&](std::int64_t per_second) {
    return *(moment.second * Decimal(per_second)).truncated().to_int64();
  };
  switch (part) {
    case kYear:
      return moment.year;
    case kQuarter:
      return (moment.month + 2) / 3;
    case kMonth:
      return moment.month;
    case kWeek:
      return (day_of(moment) - start_of_weeks(week_year_of(moment))) / 7 + 1;
    case kOrdinalDay:
      return day_of(moment) - start_of(moment.year) + 1;
    case kDayOfQuarter:
      return day_of(moment) - start_of(moment.year, (moment.month - 1) / 3 * 3 + 1) + 1;
    case kDay:
      return moment.day;
    case kDayOfWeek:
      return weekday_of(day_of(moment));
    case kHour:
      return moment.hour;
    case kMinute:
      return moment.minute;
    case kSecond:
      return in_units(1);
    case kMillisecond:
      return in_units(1000) % 1000;
    case kMicrosecond:
      return in_units(1'000'000) % 1'000'000;
    case kNanosecond:
      break;
  }
  return in_units(kNanosecondsPerSecond) % kNanosecondsPerSecond;
}

std::optional<Moment> in_zone(const Moment& moment, int zone) {
  return Moment::at(moment.instant() + Decimal(zone * 60), zone);
}

Moment assemble(const Call& call, MomentParts parts, const MomentType& type) {
  const bool has_date = type.fields != Moment::kTime;
  const bool has_time = type.fields != Moment::kDate;
  for (std::size_t i = 0; i < parts.numbers.size(); ++i) {
    if (!parts.numbers[i] || (static_cast<MomentPart>(i) < kHour ? has_date : has_time)) continue;
    call.fail(fmt::format("a {} has no {}", type.name, kMomentPartNames[i]),
              "leave that out, or make a datetime");
  }
  const std::optional<int> source_zone = parts.time ? parts.time->zone : std::nullopt;
  if (parts.zone && source_zone) convert_sources(call, parts);
  const Assembler assembler(call, parts);
  if (!has_date && !parts.time && !parts[kHour]) assembler.fail_missing(kHour);
  const Decimal seconds = Decimal(xsd::Int128{has_date ? assembler.day() : 0} * kSecondsPerDay) +
                          (has_time ? assembler.time() : Decimal());
  const int zone = parts.zone.value_or(source_zone.value_or(0));
  const auto moment = Moment::at(seconds, type.is_zoned ? std::optional(zone) : std::nullopt);
  if (!moment) fail_out_of_range(call);
  return *moment->cast(type.fields);
}

}  // namespace pathfinder::query::functions
