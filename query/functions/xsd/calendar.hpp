#pragma once

#include <chrono>
#include <cstdint>

/// The Gregorian calendar for years of up to 16 digits. That of <chrono> ends at 32767, so whole
/// cycles of 400 years are counted here and the rest is left to it.
namespace pathfinder::query::functions::xsd::calendar {

inline constexpr std::int64_t kYearsPerCycle = 400;
inline constexpr std::int64_t kDaysPerCycle = 146'097;

struct Date {
  std::int64_t year;
  int month;
  int day;
};

constexpr std::chrono::year_month within_cycle(std::int64_t year, int month) noexcept {
  return std::chrono::year(static_cast<int>(year % kYearsPerCycle)) / month;
}

constexpr int days_in_month(std::int64_t year, int month) noexcept {
  const std::chrono::day last = (within_cycle(year, month) / std::chrono::last).day();
  return static_cast<int>(static_cast<unsigned>(last));
}

/// Days since 1970-01-01.
constexpr std::int64_t day_number(const Date& date) noexcept {
  const std::chrono::sys_days day(within_cycle(date.year, date.month) / date.day);
  return date.year / kYearsPerCycle * kDaysPerCycle + day.time_since_epoch().count();
}

constexpr Date date_of(std::int64_t day_number) noexcept {
  const std::chrono::year_month_day date(
      std::chrono::sys_days(std::chrono::days(day_number % kDaysPerCycle)));
  return {day_number / kDaysPerCycle * kYearsPerCycle + static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

}  // namespace pathfinder::query::functions::xsd::calendar
