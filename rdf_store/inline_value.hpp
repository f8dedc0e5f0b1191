#pragma once

#include <array>
#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf_store/term_id.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {

/// The kinds of literal that an id holds itself (docs/storage.md). The ids of one kind are an
/// interval, in which they sort as their values do. Their lowest bits say how the value is spelled,
/// so that a term comes back as it was written.
///
/// A store of format 1 has only the first two inline, and the others in its dictionary.
enum class InlineKind : std::uint8_t {
  kInteger,
  kBoolean,
  kDecimal,         ///< "-12.50": up to 7 digits after the point
  kPlainDouble,     ///< an xsd:double that is spelled as those are
  kSuffixedDouble,  ///< the same with "e0" after it
  kDate,            ///< with no zone
  kUtcDateTime,     ///< with "Z", and up to 3 digits after the point
  kLocalDateTime,   ///< the same with no zone
  kDouble,          ///< with all its digits: "1.25E-3", or the shortest numeral with no exponent
  kNone
};
inline constexpr auto kInlineKinds = static_cast<std::size_t>(InlineKind::kNone);

/// The kinds under the tag kMixed have this many bits each.
inline constexpr int kMixedBits = kPayloadBits - 3;

constexpr InlineKind inline_kind(TermId id) noexcept {
  if (tag_of(id) == TermTag::kInteger) return InlineKind::kInteger;
  if (tag_of(id) == TermTag::kDouble) return InlineKind::kDouble;
  const std::uint64_t kind = 1 + (payload_of(id) >> kMixedBits);
  const bool is_mixed =
      tag_of(id) == TermTag::kMixed && kind < static_cast<std::uint64_t>(InlineKind::kDouble);
  return is_mixed ? static_cast<InlineKind>(kind) : InlineKind::kNone;
}

constexpr bool is_double(InlineKind kind) noexcept {
  return kind == InlineKind::kDouble || kind == InlineKind::kPlainDouble ||
         kind == InlineKind::kSuffixedDouble;
}

constexpr bool is_fixed_point(InlineKind kind) noexcept {
  return kind == InlineKind::kDecimal || kind == InlineKind::kPlainDouble ||
         kind == InlineKind::kSuffixedDouble;
}

constexpr bool is_date_time(InlineKind kind) noexcept {
  return kind == InlineKind::kUtcDateTime || kind == InlineKind::kLocalDateTime;
}

/// From one id to another, both included.
struct IdRange {
  TermId first;
  TermId last;

  [[nodiscard]] constexpr bool contains(TermId id) const noexcept {
    return first <= id && id <= last;
  }
};

/// Each id in it has a value, though not each is the id of a term. Needs a kind.
[[nodiscard]] IdRange ids_of(InlineKind kind) noexcept;

/// How many low bits of an id are its spelling. Ids that agree above them have one value.
constexpr int spelling_bits(InlineKind kind) noexcept {
  constexpr std::array<int, kInlineKinds + 1> kBits = {0, 0, 3, 3, 3, 0, 2, 2, 1, 0};
  return kBits[static_cast<std::size_t>(kind)];
}

/// The id of a term (term.hpp) that a store of this format keeps out of its dictionary.
[[nodiscard]] std::optional<TermId> inline_id(std::string_view text, int format) noexcept;
/// Whether the id is in `ids_of` a kind that this format has inline.
[[nodiscard]] bool is_inline(TermId id, int format) noexcept;

// These need an id with a kind.
void append_inline_text(TermId id, std::string& out);
void append_inline_lexical(TermId id, std::string& out);
[[nodiscard]] std::string_view inline_datatype(TermId id) noexcept;

// The values. Each needs one of its kinds.

inline constexpr int kFixedPointDigits = 7;
inline constexpr std::int64_t kFixedPointOne = 10'000'000;
inline constexpr std::int64_t kFixedPointBias = std::int64_t{1} << (kMixedBits - 4);
inline constexpr std::int64_t kDaysBefore1970 = 719'528;
inline constexpr std::int64_t kMillisecondsPerDay = 86'400'000;

constexpr std::int64_t mixed_payload(TermId id) noexcept {
  return static_cast<std::int64_t>(bits_of(id) & ((std::uint64_t{1} << kMixedBits) - 1));
}

/// The value of a kDecimal, a kPlainDouble or a kSuffixedDouble, times kFixedPointOne.
constexpr std::int64_t fixed_point_value(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(is_fixed_point(inline_kind(id)));
  return (mixed_payload(id) >> spelling_bits(InlineKind::kDecimal)) - kFixedPointBias;
}

/// Days since 1970-01-01, of a date.
constexpr std::int64_t date_value(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(inline_kind(id) == InlineKind::kDate);
  return mixed_payload(id) - kDaysBefore1970;
}

/// Milliseconds since 1970-01-01T00:00:00, of a dateTime.
constexpr std::int64_t date_time_value(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(is_date_time(inline_kind(id)));
  return (mixed_payload(id) >> spelling_bits(InlineKind::kUtcDateTime)) -
         kDaysBefore1970 * kMillisecondsPerDay;
}

// A kDouble has the sign and the 52 bits of a double, and 6 of the 11 bits of its exponent.
inline constexpr std::int64_t kDoubleBias = std::int64_t{1} << (kPayloadBits - 2);
inline constexpr std::int64_t kDoubleExponentShift = std::int64_t{1023 - 24} << 52;

/// Of any of the three kinds of double.
constexpr double double_value(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(is_double(inline_kind(id)));
  if (tag_of(id) != TermTag::kDouble) {
    // Both are exact as doubles, so their quotient is the double nearest to the numeral.
    return static_cast<double>(fixed_point_value(id)) / static_cast<double>(kFixedPointOne);
  }
  const std::int64_t code = static_cast<std::int64_t>(payload_of(id) >> 1) - kDoubleBias;
  if (code == 0) return 0;
  const auto size = std::bit_cast<double>((code < 0 ? -code : code) + kDoubleExponentShift);
  return code < 0 ? -size : size;
}

/// The day of a date or a dateTime.
constexpr std::chrono::year_month_day day_of(TermId id) noexcept {
  using namespace std::chrono;
  if (inline_kind(id) == InlineKind::kDate) return sys_days(days(date_value(id)));
  return floor<days>(sys_time<milliseconds>(milliseconds(date_time_value(id))));
}

/// The time of day of a dateTime.
constexpr std::chrono::hh_mm_ss<std::chrono::milliseconds> time_of(TermId id) noexcept {
  const std::int64_t since_year_0 = date_time_value(id) + kDaysBefore1970 * kMillisecondsPerDay;
  return std::chrono::hh_mm_ss(std::chrono::milliseconds(since_year_0 % kMillisecondsPerDay));
}

}  // namespace pathfinder::rdf_store
