#include "loader/table/cypher_values.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "loader/table/heading.hpp"
#include "loader/table/numeral.hpp"

namespace pathfinder::loader {
namespace {

using std::chrono::days;
using std::chrono::sys_days;
using std::chrono::year_month_day;

/// The number of a day within a month, a week or a quarter; the first if none is written.
std::optional<int> take_day_number(TextCursor& text, std::size_t digits) {
  return text.take('-') || is_digit(text.peek()) ? text.take_number(digits, digits) : 1;
}

std::optional<year_month_day> take_iso_day(TextCursor& text) {
  const std::optional<int> number = text.take_number(4, 4);
  if (!number) return {};
  const std::chrono::year year(*number);
  const bool has_dash = text.take('-');
  if (text.take('W')) {
    const std::optional<int> week = text.take_number(2, 2);
    const std::optional<int> weekday = take_day_number(text, 1);
    if (!week || !weekday || *weekday < 1 || *weekday > 7) return {};
    // A week belongs to the year of its Thursday.
    const sys_days thursday = sys_days(year / 1 / std::chrono::Thursday[1]) + days(7 * (*week - 1));
    if (year_month_day(thursday).year() != year) return {};
    return thursday + days(*weekday - 4);
  }
  if (text.take('Q')) {
    const int quarter = text.take_number(1, 1).value_or(0);
    const int day = take_day_number(text, 2).value_or(0);
    if (quarter < 1 || quarter > 4 || day < 1) return {};
    const year_month_day first = year / (3 * quarter - 2) / 1;
    const sys_days found = sys_days(first) + days(day - 1);
    if (found >= sys_days(first + std::chrono::months(3))) return {};
    return found;
  }
  const std::size_t digits = TextCursor(text).take_digits().size();
  if (digits == 0) return has_dash ? std::nullopt : std::optional(year / 1 / 1);
  if (digits == 3) {
    const year_month_day found = sys_days(year / 1 / 1) + days(*text.take_number(3, 3) - 1);
    return found.year() == year ? std::optional(found) : std::nullopt;
  }
  const int month = text.take_number(2, 2).value_or(0);
  return year / month / take_day_number(text, 2).value_or(0);
}

__extension__ using Nanoseconds = __int128;
constexpr std::int64_t kSecond = 1'000'000'000;
constexpr std::int64_t kDay = 86'400 * kSecond;
/// A twelfth of the mean year, which is what Cypher takes for a fraction of a month.
constexpr std::int64_t kMonth = 2'629'746 * kSecond;

struct Duration {
  Nanoseconds months = 0;  ///< in billionths
  Nanoseconds rest = 0;
};

/// In billionths.
std::optional<Nanoseconds> take_amount(TextCursor& text) {
  const bool is_negative = text.take('-');
  if (!is_negative) text.take('+');
  const std::string_view whole = text.take_digits();
  if (whole.empty() || whole.size() > 12) return {};
  std::string digits(whole);
  if (text.take('.') || text.take(',')) digits += text.take_digits();
  digits.resize(whole.size() + 9, '0');
  Nanoseconds amount = 0;
  for (const char digit : digits) amount = amount * 10 + (digit - '0');
  return is_negative ? -amount : amount;
}

/// What follows the "P" of "P1Y2M3W4DT5H6M7.8S".
std::optional<Duration> read_units(TextCursor text) {
  constexpr std::string_view kUnits = "YMWDHMS";
  constexpr std::size_t kFirstOfTime = 4;
  constexpr std::array<int, kUnits.size()> kSizes = {12, 1, 604'800, 86'400, 3600, 60, 1};
  Duration duration;
  bool is_time = false;
  std::size_t next = 0;
  do {
    if (!is_time && text.take("t")) {
      is_time = true;
      next = kFirstOfTime;
    }
    const std::optional<Nanoseconds> amount = take_amount(text);
    const std::size_t unit = kUnits.find(absl::ascii_toupper(text.peek()), next);
    if (!amount || unit >= (is_time ? kUnits.size() : kFirstOfTime)) return {};
    text.take(text.peek());
    (unit < 2 ? duration.months : duration.rest) += *amount * kSizes[unit];
    next = unit + 1;
  } while (!text.at_end());
  return duration;
}

/// What follows the "P" of "P0001-02-03T04:05:06".
std::optional<Duration> read_as_date(TextCursor text) {
  const std::optional<int> years = text.take_number(4, 4);
  text.take('-');
  const std::optional<int> months = text.take_number(2, 2);
  text.take('-');
  const std::optional<int> day = text.take_number(2, 2);
  const std::optional<ClockTime> time = text.take('T')  ? read_cypher_time(text.rest())
                                        : text.at_end() ? std::optional(ClockTime{})
                                                        : std::nullopt;
  if (!years || !months || !day || !time || time->offset) return {};
  return read_units(
      TextCursor(fmt::format("{}Y{}M{}DT{}H{}M{}.{}S", *years, *months, *day, time->hour,
                             time->minute, time->second, time->fraction)));
}

}  // namespace

std::optional<absl::TimeZone> time_zone_named(std::string_view name) {
  TextCursor text(name);
  if (const std::optional<int> offset = take_offset(text); offset && text.at_end()) {
    return absl::FixedTimeZone(*offset * 60);
  }
  // The name becomes a path, so it must stay inside the database.
  const auto is_allowed = [](char byte) {
    return absl::ascii_isalnum(byte) || byte == '/' || byte == '_' || byte == '-' || byte == '+';
  };
  absl::TimeZone zone;
  const bool is_known = !name.empty() && absl::ascii_isupper(name.front()) &&
                        std::ranges::all_of(name, is_allowed) &&
                        absl::LoadTimeZone(std::string(name), &zone);
  return is_known ? std::optional(zone) : std::nullopt;
}

std::optional<absl::TimeZone> take_time_zone(std::string_view& text, absl::TimeZone usual) {
  const std::size_t start = text.ends_with(']') ? text.rfind('[') : std::string_view::npos;
  if (start == std::string_view::npos) return usual;
  const std::string_view name = text.substr(start + 1, text.size() - start - 2);
  text = text.substr(0, start);
  return time_zone_named(name);
}

int offset_at(const Moment& local, absl::TimeZone zone) {
  const ClockTime time = local.time.value_or(ClockTime{});
  const absl::CivilSecond civil(
      static_cast<int>(local.day.year()), static_cast<unsigned>(local.day.month()),
      static_cast<unsigned>(local.day.day()), time.hour, time.minute, time.second);
  // Where the clocks change, the offset from before holds.
  return static_cast<int>((absl::FromCivil(civil, absl::UTCTimeZone()) - zone.At(civil).pre) /
                          absl::Minutes(1));
}

int standard_offset(absl::TimeZone zone) {
  constexpr std::chrono::year kRecent(2025);
  return std::min(offset_at({kRecent / 1 / 1}, zone), offset_at({kRecent / 7 / 1}, zone));
}

std::optional<Moment> read_cypher_moment(std::string_view written) {
  TextCursor text(written);
  const std::optional<year_month_day> day = take_iso_day(text);
  if (!day || !day->ok() || day->year() > std::chrono::year(9999)) return {};
  if (text.at_end()) return Moment{*day};
  const std::optional<ClockTime> time =
      text.take('T') ? read_cypher_time(text.rest()) : std::nullopt;
  return time ? std::optional(Moment{*day, time}) : std::nullopt;
}

std::optional<ClockTime> read_cypher_time(std::string_view written) {
  TextCursor text(written);
  text.take('T');
  TextCursor with_colons = text;
  if (const auto time = take_time(with_colons); time && with_colons.at_end()) return time;
  const std::optional<int> hour = text.take_number(2, 2);
  const std::optional<int> minute = text.take_number(2, 2);
  const std::optional<int> second = text.take_number(2, 2);
  ClockTime time{hour.value_or(24), minute.value_or(0), second.value_or(0)};
  if (second && (text.take('.') || text.take(','))) time.fraction = text.take_digits();
  if (!text.at_end() && !(time.offset = take_offset(text))) return {};
  return text.at_end() && time.is_valid() ? std::optional(time) : std::nullopt;
}

bool append_duration(std::string_view written, std::string& out) {
  TextCursor text(written);
  const int sign = text.take('-') ? -1 : 1;
  if (!text.take("p")) return false;
  std::optional<Duration> duration = read_units(text);
  if (!duration) duration = read_as_date(text);
  if (!duration) return false;
  Nanoseconds months = sign * (duration->months / kSecond);
  Nanoseconds rest = sign * (duration->rest + duration->months % kSecond * (kMonth / kSecond));
  if (months < 0 || rest < 0) {
    if (months > 0 || rest > 0) return false;  // XML Schema has one sign for the whole
    out += '-';
    months = -months;
    rest = -rest;
  }
  const auto append = [&out](Nanoseconds amount, char unit) {
    if (amount != 0) out += fmt::format("{}{}", static_cast<std::int64_t>(amount), unit);
  };
  out += 'P';
  append(months / 12, 'Y');
  append(months % 12, 'M');
  append(rest / kDay, 'D');
  const auto time = static_cast<std::int64_t>(rest % kDay);
  if (time != 0 || out.back() == 'P') out += 'T';
  append(time / kSecond / 3600, 'H');
  append(time / kSecond / 60 % 60, 'M');
  if (time % (60 * kSecond) != 0 || out.back() == 'T') {
    std::string seconds = fmt::format("{}.{:09}", time / kSecond % 60, time % kSecond);
    seconds.erase(seconds.find_last_not_of('0') + 1);
    if (seconds.back() == '.') seconds.pop_back();
    out.append(seconds) += 'S';
  }
  return true;
}

bool append_point(std::string_view text, std::string_view usual_crs, std::string& out) {
  std::optional<CypherMap> map = read_cypher_map(text);
  if (!map) return false;
  const auto take = [&map](const std::string& key) {
    auto entry = map->extract(key);
    return entry ? std::move(entry.mapped()) : std::string();
  };
  const std::string srid = take("srid");
  std::string crs = folded_name(take("crs"));
  if (crs.empty()) crs = srid.empty() ? folded_name(usual_crs) : srid;
  const bool has_degrees = map->contains("latitude");
  const bool is_geographic =
      crs.empty() ? has_degrees : crs.starts_with("wgs") || crs.starts_with('4');
  if (has_degrees && !is_geographic) return false;
  const std::array<std::string, 3> values = {take(has_degrees ? "longitude" : "x"),
                                             take(has_degrees ? "latitude" : "y"),
                                             take(map->contains("z") ? "z" : "height")};
  const bool has_height = !values[2].empty();
  const std::string name =
      fmt::format("{}{}", is_geographic ? "wgs-84" : "cartesian", has_height ? "-3d" : "");
  const std::string_view number =
      is_geographic ? (has_height ? "4979" : "4326") : (has_height ? "9157" : "7203");
  if (!map->empty() || (!crs.empty() && crs != name && crs != number)) return false;

  const std::array keys =
      is_geographic ? std::array{"longitude", "latitude", "height"} : std::array{"x", "y", "z"};
  out += fmt::format(R"({{"crs":"{}")", name);
  for (std::size_t i = 0; i < (has_height ? 3 : 2); ++i) {
    const std::optional<Numeral> numeral = Numeral::read(values[i], DecimalMark::kPoint);
    if (!numeral || !numeral->word.empty()) return false;
    numeral->append_lexical(out += fmt::format(",\"{}\":", keys[i]));
  }
  out += '}';
  return true;
}

}  // namespace pathfinder::loader
