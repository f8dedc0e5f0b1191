// Reading the parts of a date or a time from a string or a map.

#include <fmt/core.h>

#include <charconv>

#include "query/functions/graph/match_whole.hpp"
#include "query/functions/graph/moment_parts.hpp"
#include "query/functions/graph/scalars.hpp"
#include "query/functions/graph/type_error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Decimal;
using xsd::Moment;
using enum MomentPart;

constexpr int kLargestZone = 14 * 60;

/// Needs a short numeral, or none.
std::optional<std::int64_t> number_of(std::string_view digits) {
  if (digits.empty()) return {};
  if (digits.starts_with('+')) digits.remove_prefix(1);
  std::int64_t number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

bool parse_date(std::string_view text, MomentParts& parts) {
  static const RE2 kDate(R"((\d{4}|[+-]\d{1,9}))"
                         R"((?:-?(\d{3})|-?(\d\d?)(?:-?(\d\d?))?|-?W(\d\d)(?:-?(\d))?)"
                         R"(|-?Q(\d)(?:-?(\d\d))?)?)");
  constexpr std::array kParts = {kYear, kOrdinalDay, kMonth,   kDay,
                                 kWeek, kDayOfWeek,  kQuarter, kDayOfQuarter};
  const auto groups = match_whole<kParts.size()>(kDate, text);
  for (std::size_t i = 0; groups && i < kParts.size(); ++i)
    parts[kParts[i]] = number_of((*groups)[i]);
  return groups.has_value();
}

bool parse_time(const Call& call, std::string_view text, MomentParts& parts) {
  static const RE2 kTime(R"((\d\d?)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d{1,9}))?)?)?([Z+\-\[].*)?)");
  const auto groups = match_whole<5>(kTime, text);
  if (!groups) return false;
  const auto& [hour, minute, second, fraction, zone] = *groups;
  parts[kHour] = number_of(hour);
  parts[kMinute] = number_of(minute);
  parts[kSecond] = number_of(second);
  if (!fraction.empty()) parts[kNanosecond] = number_of(fmt::format("{:0<9}", fraction));
  if (!zone.empty()) parts.zone = parse_zone(call, zone);
  return true;
}

std::int64_t integer_of(const Call& call, std::string_view key, const Value& value) {
  const auto* number = value.as<xsd::Number>();
  if (number == nullptr || !is_integer(*number))
    call.fail(fmt::format("the {} must be an integer", key), "convert it with toInteger()");
  if (!number->exact().to_int64()) fail_out_of_range(call);
  return *number->exact().to_int64();
}

Moment source_of(const Call& call, std::string_view key, const Value& value,
                 Moment::Fields needed) {
  const auto* moment = value.as<Moment>();
  if (moment == nullptr || !moment->has(needed))
    call.fail(fmt::format("the value of {0} has no {0}", key),
              fmt::format("make it with {}()", key));
  return *moment;
}

}  // namespace

void fail_out_of_range(const Call& call) {
  call.fail("the date or the duration is out of range", "check the units of its numbers");
}

int parse_zone(const Call& call, std::string_view text) {
  static const RE2 kOffset(
      R"((?:UTC|GMT)?(?:Z|([+-])(\d\d?)(?::?([0-5]\d)(?::?00)?)?)?(?:\[UTC\])?)");
  const auto groups = text.empty() ? std::nullopt : match_whole<3>(kOffset, text);
  if (!groups) {
    call.fail(
        fmt::format("the time zone '{}' is no offset in hours and minutes", support::excerpt(text)),
        "write one such as '+01:00' or 'Z'; there are no named zones");
  }
  const auto& [sign, hours, minutes] = *groups;
  const auto size = number_of(hours).value_or(0) * 60 + number_of(minutes).value_or(0);
  if (size > kLargestZone)
    call.fail("the time zone is too far from UTC", "write one from '-14:00' to '+14:00'");
  return static_cast<int>(sign == "-" ? -size : size);
}

MomentParts parse_moment(const Call& call, std::string_view text, const MomentType& type) {
  MomentParts parts;
  bool is_sound = false;
  if (type.fields == Moment::kTime) {
    is_sound = parse_time(call, text.substr(text.starts_with('T') ? 1 : 0), parts);
  } else {
    const std::size_t end = type.fields == Moment::kDate ? text.size() : text.find_first_of("T ");
    is_sound = parse_date(text.substr(0, end), parts) &&
               (end >= text.size() || parse_time(call, text.substr(end + 1), parts));
  }
  if (!is_sound || (parts.zone && !type.is_zoned)) {
    call.fail(fmt::format("'{}' is not a {}", support::excerpt(text), type.name),
              fmt::format("write it as in '{}'", type.example));
  }
  return parts;
}

void for_each_entry(Call& call, TermId map,
                    const std::function<void(std::string_view, const Value&)>& visit) {
  FunctionState& context = call.context();
  const std::span<const TermId> items = context.terms.items(map);
  Value key(&context.budget);
  for (std::size_t i = 0; i < items.size(); i += 2) {
    context.decode(items[i], key);
    visit(key.lexical(), context.decode(items[i + 1]));
  }
}

void read_parts(Call& call, TermId map, MomentParts& parts) {
  for_each_entry(call, map, [&](std::string_view key, const Value& value) {
    const auto is = [&](std::string_view name) { return support::same_ignoring_case(key, name); };
    if (const std::optional<MomentPart> part = moment_part_named(key)) {
      parts[*part] = integer_of(call, key, value);
    } else if (is("timezone")) {
      parts.zone = parse_zone(call, value.lexical());
    } else if (is("date")) {
      parts.date = source_of(call, key, value, Moment::kDate);
    } else if (is("time")) {
      parts.time = source_of(call, key, value, Moment::kTime);
    } else if (is("datetime")) {
      parts.date = parts.time = source_of(call, key, value, Moment::kDateTime);
    } else if (is("epochSeconds") || is("epochMillis")) {
      parts.date = parts.time =
          Moment::at(Decimal(integer_of(call, key, value), is("epochMillis") ? 3 : 0), 0);
    } else {
      call.fail(fmt::format("a date or a time has no part {}", support::excerpt(key)),
                "write year, month, day, hour, minute, second, millisecond or timezone");
    }
  });
}

std::optional<Moment> moment_argument(Call& call, std::size_t index) {
  const Operand operand = call.operand(index);
  if (operand.is_error()) return {};
  if (const auto* moment = call.value(index, operand).as<Moment>()) return *moment;
  fail_type(call, index, operand, "a date or a time", "convert it with date() or datetime()");
}

}  // namespace pathfinder::query::functions
