#include "loader/table/moment.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace pathfinder::loader {
namespace {

constexpr std::array<std::string_view, 12> kMonths = {
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

void append_two_digits(unsigned value, std::string& out) {
  out += static_cast<char>('0' + value / 10);
  out += static_cast<char>('0' + value % 10);
}

/// One of the three parts of a date.
struct Field {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for the name of a month
};

std::optional<Field> take_field(TextCursor& text) noexcept {
  if (const std::string_view digits = text.take_digits(); !digits.empty()) {
    if (digits.size() == 3 || digits.size() > 4) return {};
    return Field{value_of_digits(digits), digits.size()};
  }
  const std::string_view name = text.take_while(is_letter);
  for (std::size_t i = 0; name.size() >= 3 && i < kMonths.size(); ++i) {
    if (starts_ignoring_case(kMonths[i], name)) return Field{static_cast<int>(i) + 1, 0};
  }
  return {};
}

bool take_day(TextCursor& text, DateOrder order, Moment& moment) noexcept {
  const std::optional<Field> first = take_field(text);
  const char mark = text.peek();
  if (!first || (mark != '-' && mark != '/' && mark != '.' && mark != ' ')) return false;
  text.take(mark);
  const std::optional<Field> second = take_field(text);
  if (mark == ' ') text.take(',');
  const std::optional<Field> third = second && text.take(mark) ? take_field(text) : std::nullopt;
  if (!third) return false;

  const bool has_name = first->digits == 0 || second->digits == 0;
  const bool has_long_year = first->digits == 4 || third->digits == 4;
  if (first->digits == 4) {
    order = DateOrder::kYearFirst;
  } else if (has_name) {
    order = first->digits == 0 ? DateOrder::kMonthFirst : DateOrder::kDayFirst;
  } else if (has_long_year && first->value == second->value) {
    order = DateOrder::kDayFirst;
  } else {
    moment.needed_order = true;
  }
  const Field year = order == DateOrder::kYearFirst ? *first : *third;
  const Field month = order == DateOrder::kMonthFirst ? *first : *second;
  const Field day = order == DateOrder::kDayFirst     ? *first
                    : order == DateOrder::kMonthFirst ? *second
                                                      : *third;
  if (year.digits < 2 || month.digits > 2 || day.digits == 0 || day.digits > 2) return false;
  // "1 2 2024", "20-11-12" and "1.2.10" are more likely lists, bank codes and versions.
  const bool is_padded = month.digits == 2 && day.digits == 2;
  if (!has_name && (mark == ' ' || (!has_long_year && mark == '-'))) return false;
  if (mark == '.' && !has_name && !is_padded && third->digits != 4) return false;

  moment.has_dots = mark == '.';
  moment.has_short_year = !has_long_year;
  const int century = has_long_year ? 0 : year.value < 69 ? 2000 : 1900;
  moment.day = std::chrono::year(century + year.value) / month.value / day.value;
  return moment.day.ok();
}

}  // namespace

std::optional<ClockTime> take_time(TextCursor& text) noexcept {
  const std::optional<int> hour = text.take_number(1, 2);
  const std::optional<int> minute = text.take(':') ? text.take_number(2, 2) : std::nullopt;
  if (!hour || !minute) return {};
  ClockTime time{*hour, *minute};
  if (text.take(':')) {
    time.second = text.take_number(2, 2).value_or(60);
    if ((text.take('.') || text.take(',')) && (time.fraction = text.take_digits()).empty())
      return {};
  }
  if (!text.take(' ')) text.take("\u202F");
  if (const bool is_late = text.take("pm"); is_late || text.take("am")) {
    if (time.hour < 1 || time.hour > 12) return {};
    time.hour = time.hour % 12 + (is_late ? 12 : 0);
    text.take(' ');
  }
  if (!text.at_end() && !(time.offset = take_offset(text))) return {};
  return time.is_valid() ? std::optional(time) : std::nullopt;
}

bool is_time_of_day(std::string_view text) noexcept {
  TextCursor cursor(text);
  if (!take_time(cursor) || !cursor.at_end()) return false;
  const std::size_t dash = text.find('-');
  return dash == std::string_view::npos || std::ranges::count(text.substr(0, dash), ':') == 2;
}

std::optional<int> take_offset(TextCursor& text) noexcept {
  if (text.take("z") || text.take("utc") || text.take("gmt")) return 0;
  const bool is_west = text.take('-');
  if (!is_west && !text.take('+')) return {};
  const std::optional<int> hours = text.take_number(2, 2);
  const bool has_minutes = text.take(':') || is_digit(text.peek());
  const std::optional<int> minutes = has_minutes ? text.take_number(2, 2) : 0;
  if (!hours || !minutes || *minutes > 59 || *hours * 60 + *minutes > 14 * 60) return {};
  return (is_west ? -1 : 1) * (*hours * 60 + *minutes);
}

void ClockTime::append_lexical(std::string& out) const {
  append_two_digits(hour, out);
  append_two_digits(minute, out += ':');
  append_two_digits(second, out += ':');
  if (!fraction.empty()) (out += '.') += fraction;
  if (offset == 0) {
    out += 'Z';
  } else if (offset) {
    append_two_digits(std::abs(*offset) / 60, out += *offset < 0 ? '-' : '+');
    append_two_digits(std::abs(*offset) % 60, out += ':');
  }
}

std::optional<Moment> Moment::read(std::string_view written, DateOrder order) noexcept {
  TextCursor text(written);
  Moment moment;
  if (!take_day(text, order, moment)) return {};
  if (text.at_end()) return moment;
  if (!text.take('T') && !text.take(", ") && !text.take(' ')) return {};
  text.take(' ');
  moment.time = take_time(text);
  return moment.time && text.at_end() ? std::optional(moment) : std::nullopt;
}

void Moment::append_date(std::string& out) const {
  const int year = static_cast<int>(day.year());
  append_two_digits(year / 100, out);
  append_two_digits(year % 100, out);
  append_two_digits(static_cast<unsigned>(day.month()), out += '-');
  append_two_digits(static_cast<unsigned>(day.day()), out += '-');
}

void Moment::append_date_time(std::string& out) const {
  append_date(out);
  time.value_or(ClockTime{}).append_lexical(out += 'T');
}

}  // namespace pathfinder::loader
