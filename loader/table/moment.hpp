#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "loader/table/options.hpp"
#include "loader/table/text_cursor.hpp"

namespace pathfinder::loader {

/// A time of day. It views the text that it came from.
struct ClockTime {
  [[nodiscard]] bool is_valid() const noexcept { return hour < 24 && minute < 60 && second < 60; }
  /// As XML Schema spells it.
  void append_lexical(std::string& out) const;

  int hour = 0;
  int minute = 0;
  int second = 0;
  std::string_view fraction;
  std::optional<int> offset;  ///< in minutes east of UTC
};

/// Takes "9:30", "09:30:15.25+01:00" or "9:30 PM", where nothing else follows it.
[[nodiscard]] std::optional<ClockTime> take_time(TextCursor& text) noexcept;

/// Whether all of `text` is such a time. "09:00-12:00" is none, but a span of hours.
[[nodiscard]] bool is_time_of_day(std::string_view text) noexcept;

/// Takes "Z", "UTC", "+01", "+0100" or "+01:00", and gives it in minutes.
[[nodiscard]] std::optional<int> take_offset(TextCursor& text) noexcept;

/// A day, perhaps with a time, as ISO 8601, a spreadsheet or a person writes it.
struct Moment {
  /// `order` decides only where the text leaves it open, as "03/04/2025" does. A year of two
  /// digits lies from 1969 to 2068.
  [[nodiscard]] static std::optional<Moment> read(std::string_view text, DateOrder order) noexcept;

  // As XML Schema spells them. With no time, it is midnight.
  void append_date(std::string& out) const;
  void append_date_time(std::string& out) const;

  std::chrono::year_month_day day{};
  std::optional<ClockTime> time;
  bool needed_order = false;  ///< in another order it is another day, or none
  bool has_dots = false;
  bool has_short_year = false;
};

}  // namespace pathfinder::loader
