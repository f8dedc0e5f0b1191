#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "query/functions/node.hpp"

// Dates and times, taken apart and put together as Cypher does. Whatever takes a Call fails the
// query through it, for a value that is wrong.

namespace pathfinder::query::functions {

inline constexpr std::int64_t kSecondsPerDay = 86'400;
inline constexpr std::int64_t kNanosecondsPerSecond = 1'000'000'000;

enum class MomentPart : std::uint8_t {
  kYear,  ///< beside a week, the year that the week belongs to
  kQuarter,
  kMonth,
  kWeek,  ///< of ISO 8601, which starts on Monday
  kOrdinalDay,
  kDayOfQuarter,
  kDay,
  kDayOfWeek,
  kHour,
  kMinute,
  kSecond,
  kMillisecond,
  kMicrosecond,
  kNanosecond,
};

/// As in Cypher's maps.
inline constexpr auto kMomentPartNames = std::to_array<std::string_view>(
    {"year", "quarter", "month", "week", "ordinalDay", "dayOfQuarter", "day", "dayOfWeek", "hour",
     "minute", "second", "millisecond", "microsecond", "nanosecond"});

/// Ignores case.
[[nodiscard]] std::optional<MomentPart> moment_part_named(std::string_view name) noexcept;
/// Each of the three parts of a second is all of its fraction, in that unit.
[[nodiscard]] std::int64_t part_of(const xsd::Moment& moment, MomentPart part);
[[nodiscard]] std::int64_t week_year_of(const xsd::Moment& moment);
/// The same instant as a dateTime of another zone. Empty past the last year.
[[nodiscard]] std::optional<xsd::Moment> in_zone(const xsd::Moment& moment, int zone);

/// One of Cypher's five types.
struct MomentType {
  std::string_view name;
  xsd::Moment::Fields fields;
  bool is_zoned;
  std::string_view example;
};

/// What a map or a string says of a moment.
struct MomentParts {
  std::optional<std::int64_t>& operator[](MomentPart part) noexcept {
    return numbers[static_cast<std::size_t>(part)];
  }
  const std::optional<std::int64_t>& operator[](MomentPart part) const noexcept {
    return numbers[static_cast<std::size_t>(part)];
  }

  std::array<std::optional<std::int64_t>, kMomentPartNames.size()> numbers;
  /// These have the parts that `numbers` lacks.
  std::optional<xsd::Moment> date;
  std::optional<xsd::Moment> time;
  std::optional<int> zone;  ///< to which `time` is converted, if that has one
};

xsd::Moment assemble(const Call& call, MomentParts parts, const MomentType& type);

// moment_input.cpp

/// Reads ISO 8601, with or without its separators.
MomentParts parse_moment(const Call& call, std::string_view text, const MomentType& type);
/// Minutes ahead of UTC.
int parse_zone(const Call& call, std::string_view text);
/// Sets the parts that the map has.
void read_parts(Call& call, TermId map, MomentParts& parts);
/// Evaluates an argument. Empty for null.
std::optional<xsd::Moment> moment_argument(Call& call, std::size_t index);
void for_each_entry(Call& call, TermId map,
                    const std::function<void(std::string_view key, const Value&)>& visit);
[[noreturn]] void fail_out_of_range(const Call& call);

}  // namespace pathfinder::query::functions
