#include "query/functions/xsd/moment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "query/functions/xsd/calendar.hpp"
#include "query/functions/xsd/lexical.hpp"

namespace pathfinder::query::functions::xsd {
namespace {

constexpr int kSecondsPerDay = 86'400;
constexpr int kMaxZone = 14 * 60;

/// XML Schema orders durations by adding them to these four days.
constexpr std::array<calendar::Date, 4> kReferenceDates{
    {{1696, 9, 1}, {1697, 2, 1}, {1903, 3, 1}, {1903, 7, 1}}};

struct Division {
  Decimal quotient;
  Decimal remainder;  ///< never negative
};

Division divide_down(const Decimal& dividend, int divisor) {
  const Decimal quotient = (dividend.floor() / Decimal(divisor)).floor();
  return {quotient, dividend - quotient * Decimal(divisor)};
}

bool take_two_digits(std::string_view& text, int least, int most, int& value) {
  if (text.size() < 2 || !is_digit(text[0]) || !is_digit(text[1])) return false;
  value = (text[0] - '0') * 10 + (text[1] - '0');
  text.remove_prefix(2);
  return value >= least && value <= most;
}

bool take_year(std::string_view& text, std::int64_t& year) {
  const bool negative = take(text, '-');
  const std::string_view digits = take_digits(text);
  if (digits.size() < 4 || (digits.size() > 4 && digits.front() == '0')) return false;
  const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), year);
  if (parsed.ec != std::errc() || year > Moment::kMaxYear) return false;
  if (negative) year = -year;
  return true;
}

/// A missing year or month leaves a hyphen in its place: "--12-25", "---25".
bool take_date(std::string_view& text, Moment& moment) {
  if (!(moment.has(Moment::kYear) ? take_year(text, moment.year) : take(text, '-'))) return false;
  if (moment.fields == Moment::kYear) return true;
  if (!take(text, '-')) return false;
  if (moment.has(Moment::kMonth) && !take_two_digits(text, 1, 12, moment.month)) return false;
  if (!moment.has(Moment::kDay)) return true;
  return take(text, '-') &&
         take_two_digits(text, 1, calendar::days_in_month(moment.year, moment.month), moment.day);
}

bool take_time(std::string_view& text, Moment& moment) {
  if (!take_two_digits(text, 0, 24, moment.hour) || !take(text, ':') ||
      !take_two_digits(text, 0, 59, moment.minute) || !take(text, ':')) {
    return false;
  }
  const char* const start = text.data();
  int second = 0;
  if (!take_two_digits(text, 0, 59, second)) return false;
  moment.second = Decimal(second);
  if (take(text, '.')) {
    if (take_digits(text).empty()) return false;
    moment.second = *Decimal::parse({start, text.data()});
  }
  return moment.hour < 24 || (moment.minute == 0 && moment.second.sign() == 0);
}

bool take_zone(std::string_view& text, std::optional<int>& zone) {
  if (text.empty()) return true;
  zone = 0;
  if (take(text, 'Z')) return true;
  const bool negative = take(text, '-');
  int hours = 0;
  int minutes = 0;
  if (!(negative || take(text, '+')) || !take_two_digits(text, 0, 14, hours) || !take(text, ':') ||
      !take_two_digits(text, 0, 59, minutes)) {
    return false;
  }
  zone = (negative ? -1 : 1) * (hours * 60 + minutes);
  return std::abs(*zone) <= kMaxZone;
}

Decimal seconds_in_zone(const Moment& moment, int zone) {
  const Int128 day = calendar::day_number({moment.year, moment.month, moment.day});
  const int minutes = moment.hour * 60 + moment.minute - zone;
  return Decimal(day * kSecondsPerDay + Int128{minutes} * 60) + moment.second;
}

/// Needs a result whose year fits.
calendar::Date add_months(calendar::Date date, std::int64_t months) {
  const std::int64_t total = date.year * 12 + (date.month - 1) + months;
  const int month = static_cast<int>((total % 12 + 12) % 12);
  const std::int64_t year = (total - month) / 12;
  return {year, month + 1, std::min(date.day, calendar::days_in_month(year, month + 1))};
}

/// The instant at which `duration` ends if it starts on `start`.
Decimal end_of(const Duration& duration, const calendar::Date& start) {
  const Division cycles = divide_down(duration.months, calendar::kYearsPerCycle * 12);
  const Decimal day(calendar::day_number(add_months(start, *cycles.remainder.to_int64())));
  return (cycles.quotient * Decimal(calendar::kDaysPerCycle) + day) * Decimal(kSecondsPerDay) +
         duration.seconds;
}

}  // namespace

std::optional<Moment> Moment::parse(Fields fields, std::string_view text) {
  Moment moment{fields};
  if (fields != kTime && !take_date(text, moment)) return {};
  if (fields == kDateTime && !take(text, 'T')) return {};
  if (moment.has(kTime) && !take_time(text, moment)) return {};
  if (!take_zone(text, moment.zone) || !text.empty()) return {};
  if (moment.hour < 24) return moment;
  const auto next_day = at(seconds_in_zone(moment, 0), moment.zone);
  return next_day ? next_day->cast(fields) : std::nullopt;
}

std::optional<Moment> Moment::at(const Decimal& local_seconds, std::optional<int> zone) {
  const Division days = divide_down(local_seconds, kSecondsPerDay);
  const auto day_number = days.quotient.to_int64();
  if (!day_number) return {};
  const calendar::Date date = calendar::date_of(*day_number);
  if (std::abs(date.year) > kMaxYear) return {};
  const int minutes = static_cast<int>(*days.remainder.truncated().to_int64() / 60);
  const Decimal second = days.remainder - Decimal(Int128{minutes} * 60);
  return Moment{kDateTime,    date.year,    date.month, date.day,
                minutes / 60, minutes % 60, second,     zone};
}

std::string Moment::canonical() const {
  std::string text;
  if (has(kYear)) {
    text = fmt::format("{}{:04}", year < 0 ? "-" : "", std::abs(year));
  } else if (fields != kTime) {
    text = has(kMonth) ? "-" : "--";
  }
  if (has(kMonth)) text += fmt::format("-{:02}", month);
  if (has(kDay)) text += fmt::format("-{:02}", day);
  if (has(kTime)) {
    text += fmt::format("{}{:02}:{:02}:{}{}", has(kDay) ? "T" : "", hour, minute,
                        second < Decimal(10) ? "0" : "", second.to_string());
  }
  return text + zone_text();
}

std::string Moment::zone_text() const {
  if (!zone) return {};
  if (*zone == 0) return "Z";
  const int size = std::abs(*zone);
  return fmt::format("{}{:02}:{:02}", *zone < 0 ? '-' : '+', size / 60, size % 60);
}

Decimal Moment::instant() const { return seconds_in_zone(*this, zone.value_or(0)); }

std::optional<Moment> Moment::cast(Fields target) const {
  if (target != fields && fields != kDateTime && (fields != kDate || target == kTime)) return {};
  Moment result{target};
  result.zone = zone;
  if (result.has(kYear)) result.year = year;
  if (result.has(kMonth)) result.month = month;
  if (result.has(kDay)) result.day = day;
  if (result.has(kTime)) {
    result.hour = hour;
    result.minute = minute;
    result.second = second;
  }
  return result;
}

std::optional<Moment> add(const Moment& moment, const Duration& duration) {
  const bool time_only = moment.fields == Moment::kTime;
  if (time_only ? duration.type == Duration::Type::kYearMonth : !moment.has(Moment::kDate)) {
    return {};
  }
  constexpr std::int64_t kMaxMonths = Moment::kMaxYear * 12;
  const auto months = duration.months.to_int64();
  if (!months || *months > kMaxMonths || *months < -kMaxMonths) return {};

  const calendar::Date date = add_months({moment.year, moment.month, moment.day}, *months);
  Moment moved = moment;
  moved.year = date.year;
  moved.month = date.month;
  moved.day = date.day;
  const auto sum = Moment::at(seconds_in_zone(moved, 0) + duration.seconds, moment.zone);
  return sum ? sum->cast(moment.fields) : std::nullopt;
}

bool are_comparable(const Moment& a, const Moment& b) noexcept {
  return a.fields == b.fields || (a.has(Moment::kDate) && b.has(Moment::kDate));
}

bool may_be_during(const Moment& instant, const Moment& day) {
  if (instant.fields != Moment::kDateTime || instant.zone.value_or(0) == 0) return false;
  if (day.fields != Moment::kDate || day.zone) return false;
  return instant.instant() > day.instant() &&
         instant.instant() < seconds_in_zone(day, -kMaxZone) + Decimal(kSecondsPerDay);
}

std::partial_ordering compare(const Moment& a, const Moment& b) {
  if (!are_comparable(a, b)) return std::partial_ordering::unordered;
  const bool has_date_time = a.fields == Moment::kDateTime || b.fields == Moment::kDateTime;
  if (has_date_time || a.zone.has_value() == b.zone.has_value()) {
    return a.instant() <=> b.instant();
  }
  const auto order_in = [&](int zone) {
    return seconds_in_zone(a, a.zone.value_or(zone)) <=> seconds_in_zone(b, b.zone.value_or(zone));
  };
  const std::partial_ordering order = order_in(kMaxZone);
  return order == order_in(-kMaxZone) ? order : std::partial_ordering::unordered;
}

std::partial_ordering compare(const Duration& a, const Duration& b) {
  if (a.months == b.months) return a.seconds <=> b.seconds;
  if (a.seconds == b.seconds) return a.months <=> b.months;
  const std::strong_ordering order = rank(a) <=> rank(b);
  const bool agreed = std::all_of(kReferenceDates.begin(), kReferenceDates.end(), [&](auto start) {
    return (end_of(a, start) <=> end_of(b, start)) == order;
  });
  return agreed && std::is_neq(order) ? order : std::partial_ordering::unordered;
}

Decimal rank(const Duration& duration) { return end_of(duration, kReferenceDates.front()); }

}  // namespace pathfinder::query::functions::xsd
