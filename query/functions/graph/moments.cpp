// The functions that make dates and times. The clock is that of NOW(), and the default zone UTC.

#include <fmt/core.h>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/moment_parts.hpp"
#include "query/functions/graph/scalars.hpp"
#include "query/functions/graph/type_error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using xsd::Decimal;
using xsd::Moment;
using enum MomentPart;

constexpr auto kTypes = std::to_array<MomentType>({
    {"date", Moment::kDate, false, "2025-12-31"},
    {"time", Moment::kTime, true, "23:59:30+01:00"},
    {"localtime", Moment::kTime, false, "23:59:30"},
    {"datetime", Moment::kDateTime, true, "2025-12-31T23:59:30+01:00"},
    {"localdatetime", Moment::kDateTime, false, "2025-12-31T23:59:30"},
});

/// A year or a month of RDF counts as its first day.
MomentParts parts_of(const Call& call, const Moment& source, const MomentType& type) {
  MomentParts parts;
  if (source.has(Moment::kYear)) parts.date = source;
  if (source.has(Moment::kTime)) parts.time = source;
  if (type.fields == Moment::kTime ? !parts.time : !parts.date) {
    call.fail(fmt::format("the value lacks the parts of a {}", type.name),
              "give them in a map, as in datetime({date: d, time: t})");
  }
  return parts;
}

Operand now_in(Call& call, std::optional<int> zone, const MomentType& type) {
  MomentParts parts = parts_of(call, call.context().now(), type);
  parts.zone = zone;
  return call.computed(assemble(call, parts, type));
}

/// Of nothing, or of a zone.
Operand now(Call& call, const MomentType& type) {
  if (call.size() == 0) return now_in(call, {}, type);
  const Value& zone = call.value(0);
  return zone.is_error() ? kError : now_in(call, parse_zone(call, zone.lexical()), type);
}

Operand construct(Call& call, const MomentType& type) {
  if (call.size() == 0) return now(call, type);
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  MomentParts parts;
  if (QueryTerms::is_map(operand.id)) {
    read_parts(call, operand.id, parts);
    if (parts.zone && call.context().terms.items(operand.id).size() == 2)
      return now_in(call, parts.zone, type);
  } else if (const Value& value = call.value(0, operand); value.is_string()) {
    parts = parse_moment(call, value.lexical(), type);
  } else if (const auto* source = value.as<Moment>()) {
    parts = parts_of(call, *source, type);
  } else {
    fail_type(call, 0, operand, "a string, a map, a date or a time",
              fmt::format("write it as in {}('{}')", type.name, type.example));
  }
  return call.computed(assemble(call, parts, type));
}

/// The parts of the start of a `unit` that is a day or longer; empty for any other.
std::optional<MomentParts> start_of_period(std::string_view unit, const Moment& moment) {
  const auto is = [&](std::string_view name) { return support::same_ignoring_case(unit, name); };
  MomentParts start;
  const int years = is("millennium") ? 1000 : is("century") ? 100 : is("decade") ? 10 : 1;
  start[kYear] = moment.year - (moment.year % years + years) % years;
  if (is("weekYear") || is("week")) {
    start[kYear] = week_year_of(moment);
    start[kWeek] = is("week") ? part_of(moment, kWeek) : 1;
  } else if (is("quarter")) {
    start[kQuarter] = part_of(moment, kQuarter);
  } else if (is("month") || is("day")) {
    start[kMonth] = moment.month;
    start[kDay] = is("day") ? moment.day : 1;
  } else if (years == 1 && !is("year")) {
    return {};
  }
  return start;
}

/// Of a unit, a moment, and perhaps a map of parts to set afterwards.
Operand truncate(Call& call, const MomentType& type) {
  const Value& unit = call.value(0);
  const std::optional<Moment> moment = moment_argument(call, 1);
  if (unit.is_error() || !moment) return kError;
  MomentParts parts = parts_of(call, *moment, type);
  const std::optional<MomentPart> last = moment_part_named(unit.lexical());
  if (const std::optional<MomentParts> start = start_of_period(unit.lexical(), *moment)) {
    parts.date = assemble(call, *start, kTypes.front());
    parts.time = Moment{Moment::kTime};
  } else if (last >= kHour && type.fields != Moment::kDate) {
    parts.time = Moment{Moment::kTime};
    for (const MomentPart part : {kHour, kMinute, kSecond})
      if (part <= last) parts[part] = part_of(*moment, part);
    if (last > kSecond) parts[*last] = part_of(*moment, *last);
  } else {
    call.fail(fmt::format("a {} cannot be cut to a unit '{}'", type.name,
                          support::excerpt(unit.lexical())),
              "write 'year', 'quarter', 'month', 'week', 'day', 'hour', 'minute' or the like");
  }
  parts.zone = moment->zone;
  if (call.size() == 3) {
    const Operand map = call.operand(2);
    if (map.is_error()) return kError;
    if (!QueryTerms::is_map(map.id)) fail_type(call, 2, map, "a map", "write it as in {day: 2}");
    read_parts(call, map.id, parts);
  }
  return call.computed(assemble(call, parts, type));
}

Operand from_epoch(Call& call) {
  const std::optional<std::int64_t> seconds = integer_argument(call, 0);
  const std::optional<std::int64_t> nanoseconds = integer_argument(call, 1);
  if (!seconds || !nanoseconds) return kError;
  return call.computed(Moment::at(Decimal(*seconds) + Decimal(*nanoseconds, 9), 0));
}

Operand from_epoch_milliseconds(Call& call) {
  const std::optional<std::int64_t> milliseconds = integer_argument(call, 0);
  return milliseconds ? call.computed(Moment::at(Decimal(*milliseconds, 3), 0)) : kError;
}

Operand timestamp(Call& call) {
  return call.integer(*(call.context().now().instant() * Decimal(1000)).floor().to_int64());
}

}  // namespace

std::vector<Function> graph_moment_functions() {
  std::vector<Function> all{
      {graph_function("timestamp"), 0, 0, timestamp},
      {graph_function("datetime.fromEpoch"), 2, 2, from_epoch},
      {graph_function("datetime.fromEpochMillis"), 1, 1, from_epoch_milliseconds},
  };
  for (const MomentType& type : kTypes) {
    const std::string name = graph_function(type.name);
    all.push_back({name, 0, 1, [&type](Call& call) { return construct(call, type); }});
    all.push_back({name + ".now", 0, 1, [&type](Call& call) { return now(call, type); }});
    all.push_back({name + ".truncate", 2, 3, [&type](Call& call) { return truncate(call, type); }});
  }
  return all;
}

}  // namespace pathfinder::query::functions
