#include "rdf_store/inline_value.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>

#include "rdf_store/vocabulary.hpp"
#include "support/check.hpp"

#include "rdf_store/inline_decimal.hpp"
#include "rdf_store/inline_double.hpp"

namespace pathfinder::rdf_store {
namespace {

using Kind = InlineKind;

constexpr std::int64_t kDaysTo10000 = 3'652'425;
constexpr std::array<std::int64_t, kFixedPointDigits + 1> kPowersOfTen = {
    1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000};
/// Longer than any inline numeral.
constexpr std::size_t kLongestNumeral = 32;

constexpr TermId mixed_id(Kind kind, std::int64_t value, std::size_t spelling) noexcept {
  return make_id(TermTag::kMixed, (static_cast<std::uint64_t>(kind) - 1) << kMixedBits |
                                      static_cast<std::uint64_t>(value) << spelling_bits(kind) |
                                      spelling);
}

std::size_t spelling_of(TermId id) noexcept {
  return bits_of(id) & ((1U << spelling_bits(inline_kind(id))) - 1);
}

/// Empty unless `text` is 1 to 18 digits.
std::optional<std::int64_t> digits_value(std::string_view text) noexcept {
  if (text.empty() || text.size() > 18) return {};
  std::int64_t value = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return {};
    value = value * 10 + (digit - '0');
  }
  return value;
}

/// "", or a point and 1 to `most` digits, in units of the last of those.
std::optional<std::int64_t> fraction_value(std::string_view text, std::size_t most) noexcept {
  if (text.empty()) return 0;
  const std::optional<std::int64_t> digits = digits_value(text.substr(1));
  if (text[0] != '.' || !digits || text.size() - 1 > most) return {};
  return *digits * kPowersOfTen[most - (text.size() - 1)];
}

std::size_t fraction_digits(std::string_view text) noexcept {
  return text.empty() ? 0 : text.size() - 1;
}

void append_fraction(std::int64_t value, std::size_t most, std::size_t digits, std::string& out) {
  if (digits > 0)
    fmt::format_to(std::back_inserter(out), ".{:0{}}", value / kPowersOfTen[most - digits], digits);
}

std::optional<TermId> parse_integer(std::string_view text) noexcept {
  const bool canonical = text == "0" || !(text.starts_with('0') || text.starts_with("-0"));
  const char* const end = text.data() + text.size();
  std::int64_t value = 0;
  const auto parsed = std::from_chars(text.data(), end, value);
  if (!canonical || parsed.ec != std::errc() || parsed.ptr != end || !fits_inline(value)) return {};
  return integer_id(value);
}

std::optional<TermId> parse_fixed_point(Kind kind, std::string_view text) noexcept {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const std::string_view before = text.substr(0, text.find('.'));
  const std::string_view after = text.substr(before.size());
  const std::optional<std::int64_t> whole = digits_value(before);
  const std::optional<std::int64_t> fraction = fraction_value(after, kFixedPointDigits);
  if (!whole || !fraction || (before.size() > 1 && before[0] == '0')) return {};
  if (*whole >= kFixedPointBias / kFixedPointOne) return {};
  const std::int64_t size = *whole * kFixedPointOne + *fraction;
  if (negative && size == 0) return {};
  return mixed_id(kind, kFixedPointBias + (negative ? -size : size), fraction_digits(after));
}

void append_fixed_point(TermId id, std::string& out) {
  const std::int64_t value = fixed_point_value(id);
  if (value < 0) out += '-';
  out += std::to_string(std::abs(value) / kFixedPointOne);
  append_fraction(std::abs(value) % kFixedPointOne, kFixedPointDigits, spelling_of(id), out);
}

using Numeral = std::array<char, kLongestNumeral>;

/// Needs a value of the kind kDouble.
std::string_view spell_double(double value, bool has_exponent, Numeral& room) noexcept {
  const auto format = has_exponent ? std::chars_format::scientific : std::chars_format::fixed;
  char* end = std::to_chars(room.begin(), room.end(), value, format).ptr;
  if (!has_exponent) return {room.data(), end};
  // From "1e+05" to XML Schema's "1.0E5".
  char* const mark = std::find(room.data(), end, 'e');
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  end = std::find(room.data(), mark, '.') == mark ? std::copy_n(".0E", 3, mark)
                                                  : std::copy_n("E", 1, mark);
  return {room.data(), std::to_chars(end, room.end(), exponent).ptr};
}

/// Empty unless the kind kDouble has the value, which it does not for -0.0.
std::optional<TermId> double_id(double value, bool has_exponent) noexcept {
  const bool is_zero = std::bit_cast<std::int64_t>(value) == 0;
  const std::int64_t size =
      is_zero ? 0 : std::bit_cast<std::int64_t>(std::abs(value)) - kDoubleExponentShift;
  if (size >= kDoubleBias || (!is_zero && size <= 0)) return {};
  const auto code = static_cast<std::uint64_t>(kDoubleBias + (value < 0 ? -size : size));
  return make_id(TermTag::kDouble, code << 1 | (has_exponent ? 1 : 0));
}

std::optional<TermId> parse_double(std::string_view text) noexcept {
  if (const auto id = parse_fixed_point(Kind::kPlainDouble, text)) return id;
  if (text.ends_with("e0"))
    return parse_fixed_point(Kind::kSuffixedDouble, text.substr(0, text.size() - 2));
  double value = 0;
  if (text.size() > kLongestNumeral ||
      std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
    return {};
  }
  const bool has_exponent = text.find('E') != std::string_view::npos;
  const std::optional<TermId> id = double_id(value, has_exponent);
  Numeral room;
  if (!id || spell_double(double_value(*id), has_exponent, room) != text) return {};
  return id;
}

/// Days since 0000-01-01.
std::optional<std::int64_t> parse_day(std::string_view text) noexcept {
  if (text.size() != 10 || text[4] != '-' || text[7] != '-') return {};
  const auto year = digits_value(text.substr(0, 4));
  const auto month = digits_value(text.substr(5, 2));
  const auto day = digits_value(text.substr(8, 2));
  if (!year || !month || !day) return {};
  const auto date = std::chrono::year(static_cast<int>(*year)) / static_cast<int>(*month) /
                    static_cast<int>(*day);
  if (!date.ok()) return {};
  return std::chrono::sys_days(date).time_since_epoch().count() + kDaysBefore1970;
}

std::optional<TermId> parse_date_time(std::string_view text) noexcept {
  const bool is_utc = text.ends_with('Z');
  if (is_utc) text.remove_suffix(1);
  if (text.size() < 19 || text[10] != 'T' || text[13] != ':' || text[16] != ':') return {};
  const auto day = parse_day(text.substr(0, 10));
  const std::int64_t hour = digits_value(text.substr(11, 2)).value_or(24);
  const std::int64_t minute = digits_value(text.substr(14, 2)).value_or(60);
  const std::int64_t second = digits_value(text.substr(17, 2)).value_or(60);
  const auto fraction = fraction_value(text.substr(19), 3);
  if (!day || hour >= 24 || minute >= 60 || second >= 60 || !fraction) return {};
  return mixed_id(
      is_utc ? Kind::kUtcDateTime : Kind::kLocalDateTime,
      *day * kMillisecondsPerDay + ((hour * 60 + minute) * 60 + second) * 1000 + *fraction,
      fraction_digits(text.substr(19)));
}

void append_moment(TermId id, std::string& out) {
  const std::chrono::year_month_day day = day_of(id);
  fmt::format_to(std::back_inserter(out), FMT_COMPILE("{:04}-{:02}-{:02}"),
                 static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                 static_cast<unsigned>(day.day()));
  if (inline_kind(id) == Kind::kDate) return;
  const auto time = time_of(id);
  fmt::format_to(std::back_inserter(out), FMT_COMPILE("T{:02}:{:02}:{:02}"), time.hours().count(),
                 time.minutes().count(), time.seconds().count());
  append_fraction(time.subseconds().count(), 3, spelling_of(id), out);
  if (inline_kind(id) == Kind::kUtcDateTime) out += 'Z';
}

}  // namespace

IdRange ids_of(Kind kind) noexcept {
  PATHFINDER_CHECK(kind != Kind::kNone);
  constexpr std::uint64_t kLastPayload = (std::uint64_t{1} << kPayloadBits) - 1;
  if (kind == Kind::kInteger || kind == Kind::kDouble) {
    const TermTag tag = kind == Kind::kInteger ? TermTag::kInteger : TermTag::kDouble;
    return {make_id(tag, 0), make_id(tag, kLastPayload)};
  }
  const std::int64_t values = kind == Kind::kBoolean ? 2
                              : kind == Kind::kDate  ? kDaysTo10000
                              : kind > Kind::kDate   ? kDaysTo10000 * kMillisecondsPerDay
                                                     : 2 * kFixedPointBias;
  return {mixed_id(kind, 0, 0), mixed_id(kind, values - 1, (1U << spelling_bits(kind)) - 1)};
}

std::optional<TermId> inline_id(std::string_view text, int format) noexcept {
  constexpr std::string_view kBetween = "\"^^<http://www.w3.org/2001/XMLSchema#";
  if (!text.starts_with('"') || !text.ends_with('>')) return {};
  const std::string_view lexical = text.substr(1, text.find('"', 1) - 1);
  std::string_view type = text.substr(1 + lexical.size());
  if (!type.starts_with(kBetween)) return {};
  type = type.substr(kBetween.size(), type.size() - kBetween.size() - 1);

  if (type == "integer") return parse_integer(lexical);
  if (type == "boolean" && (lexical == "true" || lexical == "false"))
    return boolean_id(lexical == "true");
  if (format < 2) return {};
  if (type == "decimal") return parse_fixed_point(Kind::kDecimal, lexical);
  if (type == "double") return parse_double(lexical);
  if (type == "dateTime") return parse_date_time(lexical);
  const std::optional<std::int64_t> day = type == "date" ? parse_day(lexical) : std::nullopt;
  return day ? std::optional(mixed_id(Kind::kDate, *day, 0)) : std::nullopt;
}

std::optional<TermId> canonical_double_id(double value, int format) noexcept {
  return format < 2 ? std::nullopt : double_id(value, true);
}

std::optional<TermId> canonical_decimal_id(__int128_t value, int format) noexcept {
  constexpr std::int64_t kBound = kFixedPointBias / kFixedPointOne * kFixedPointOne;
  if (format < 2 || value >= kBound) return {};
  std::size_t digits = kFixedPointDigits;
  for (auto rest = static_cast<std::int64_t>(value); digits > 1 && rest % 10 == 0; rest /= 10)
    --digits;
  return mixed_id(Kind::kDecimal, kFixedPointBias + static_cast<std::int64_t>(value), digits);
}

bool is_inline(TermId id, int format) noexcept {
  const Kind kind = inline_kind(id);
  return kind != Kind::kNone && (format >= 2 || kind <= Kind::kBoolean) &&
         ids_of(kind).contains(id);
}

void append_inline_lexical(TermId id, std::string& out) {
  switch (inline_kind(id)) {
    case Kind::kInteger:
      out += std::to_string(integer_value(id));
      return;
    case Kind::kBoolean:
      out += id == boolean_id(true) ? "true" : "false";
      return;
    case Kind::kDecimal:
    case Kind::kPlainDouble:
      return append_fixed_point(id, out);
    case Kind::kSuffixedDouble:
      append_fixed_point(id, out);
      out += "e0";
      return;
    case Kind::kDate:
    case Kind::kUtcDateTime:
    case Kind::kLocalDateTime:
      return append_moment(id, out);
    case Kind::kDouble:
    case Kind::kNone:
      break;
  }
  PATHFINDER_CHECK(tag_of(id) == TermTag::kDouble);
  Numeral room;
  out += spell_double(double_value(id), spelling_of(id) == 1, room);
}

std::string_view inline_datatype(TermId id) noexcept {
  using namespace vocabulary;
  constexpr std::array<std::string_view, kInlineKinds> kDatatypes = {
      kXsdInteger, kXsdBoolean,  kXsdDecimal,  kXsdDouble, kXsdDouble,
      kXsdDate,    kXsdDateTime, kXsdDateTime, kXsdDouble};
  PATHFINDER_CHECK(inline_kind(id) != Kind::kNone);
  return kDatatypes[static_cast<std::size_t>(inline_kind(id))];
}

void append_inline_text(TermId id, std::string& out) {
  append_inline_lexical(id, out += '"');
  out.append("\"^^<").append(inline_datatype(id)) += '>';
}

}  // namespace pathfinder::rdf_store
