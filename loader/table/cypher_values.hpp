#pragma once

#include <absl/time/time.h>

#include <optional>
#include <string>
#include <string_view>

#include "loader/table/moment.hpp"

// The times, durations and points of Neo4j's importer, which spells them as Cypher does.

namespace pathfinder::loader {

/// "+02:00", or a name of the system's time zone database such as "Europe/Paris".
[[nodiscard]] std::optional<absl::TimeZone> time_zone_named(std::string_view name);

/// Takes a zone in square brackets from the end of `text`, or else gives `usual`. Empty if the
/// zone is unknown.
[[nodiscard]] std::optional<absl::TimeZone> take_time_zone(std::string_view& text,
                                                           absl::TimeZone usual);

// In minutes east of UTC.
[[nodiscard]] int offset_at(const Moment& local, absl::TimeZone zone);
[[nodiscard]] int standard_offset(absl::TimeZone zone);

/// Any form of ISO 8601: "20150721T2140", "2015-07", "2015-W30-2", "2015-202"; and "2015-Q3-21".
[[nodiscard]] std::optional<Moment> read_cypher_moment(std::string_view text);

/// "21:40:32.1+01:00", "214032" or "21".
[[nodiscard]] std::optional<ClockTime> read_cypher_time(std::string_view text);

// These two return false, and may have appended something, if `text` is not of their type.

/// As an xsd:duration, which has no weeks and no fractions but of seconds.
[[nodiscard]] bool append_duration(std::string_view text, std::string& out);

/// As a JSON object with "crs", and "x", "y" and "z" or "latitude", "longitude" and "height".
[[nodiscard]] bool append_point(std::string_view text, std::string_view usual_crs,
                                std::string& out);

}  // namespace pathfinder::loader
