#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "query/functions/xsd/decimal.hpp"
#include "query/functions/xsd/duration.hpp"

namespace pathfinder::query::functions::xsd {

/// A value of xsd:dateTime, or of one of the seven types that leave some of its fields out.
///
/// The calendar is that of XML Schema 1.1: Gregorian at all times, with a year 0. A field that the
/// type lacks keeps its default, which gives each value a place on the time line.
struct Moment {
  /// A type is the set of its fields.
  enum Fields : std::uint8_t {
    kYear = 1,
    kMonth = 2,
    kDay = 4,
    kTime = 8,
    kYearMonth = kYear | kMonth,
    kMonthDay = kMonth | kDay,
    kDate = kYearMonth | kDay,
    kDateTime = kDate | kTime,
  };

  static constexpr std::int64_t kMaxYear = 9'999'999'999'999'999;

  Fields fields = kDateTime;
  std::int64_t year = 1972;  ///< a leap year, so that --02-29 has a place
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  Decimal second;
  std::optional<int> zone;  ///< minutes ahead of UTC

  /// Reads the lexical space of the type. 24:00:00 is the start of the next day.
  static std::optional<Moment> parse(Fields fields, std::string_view text);
  /// The dateTime at so many seconds after 1970-01-01T00:00:00. Empty past kMaxYear.
  static std::optional<Moment> at(const Decimal& local_seconds, std::optional<int> zone);

  [[nodiscard]] std::string canonical() const;
  /// "Z", "-05:00", or empty.
  [[nodiscard]] std::string zone_text() const;

  [[nodiscard]] bool has(Fields wanted) const noexcept { return (fields & wanted) == wanted; }
  /// Seconds since 1970-01-01T00:00:00Z. A value with no zone counts as UTC.
  [[nodiscard]] Decimal instant() const;
  /// Empty where XPath allows no such cast.
  [[nodiscard]] std::optional<Moment> cast(Fields target) const;
};

/// Adds the months, keeps the day within its month, then adds the seconds. Empty past kMaxYear,
/// and unless `moment` is a dateTime, a date, or a time and `duration` no yearMonthDuration.
std::optional<Moment> add(const Moment& moment, const Duration& duration);

/// Whether the two have one type, or are a date and a dateTime.
bool are_comparable(const Moment& a, const Moment& b) noexcept;

/// Unordered unless they are comparable. A dateTime with no zone is in XPath's implicit one, here
/// UTC, and a date beside a dateTime is the dateTime at which it starts. Otherwise they follow XML
/// Schema, as the W3C's tests of xsd:date do: they are unordered if just one value has a zone and
/// the other's could decide.
std::partial_ordering compare(const Moment& a, const Moment& b);

/// Whether `instant` is a dateTime in a zone other than UTC, `day` is a date with no zone, and that
/// day has begun and is not yet over in every zone.
bool may_be_during(const Moment& instant, const Moment& day);

/// Unordered if the lengths of months could decide, as between P1M and P30D.
std::partial_ordering compare(const Duration& a, const Duration& b);

/// A number that is less for a duration that `compare` calls less.
Decimal rank(const Duration& duration);

}  // namespace pathfinder::query::functions::xsd
