#pragma once

#include <compare>
#include <cstdint>
#include <initializer_list>
#include <optional>

#include "rdf_store/inline_value.hpp"

/// What inline ids tell of the order of their values without being decoded.
namespace pathfinder::query::functions {

/// The classes of terms, in the order of ORDER BY.
enum class Rank : char {
  kUnbound,
  kBlank,
  kIri,
  kNaN,
  kNumber,
  kBoolean,
  kMoment,
  kDuration,
  kString,
  kPath,
  kOther,
  kTriple,
};

/// A term whose position is less sorts before the other. Equal positions decide nothing.
struct SortPosition {
  Rank rank = Rank::kUnbound;
  /// The double nearest to a number, to a boolean as 0 or 1, or to the seconds of a moment.
  double value = 0;

  friend constexpr auto operator<=>(const SortPosition&, const SortPosition&) = default;
};

/// Compares them for SPARQL's order, or for that of a property graph. There the ranks below are the
/// last, in this order, and the positions of all other terms are equal.
constexpr std::partial_ordering compare_positions(SortPosition a, SortPosition b,
                                                  bool on_graph) noexcept {
  if (!on_graph) return a <=> b;
  const auto place_of = [](Rank rank) {
    int place = 0;
    for (const Rank each :
         {Rank::kUnbound, Rank::kNaN, Rank::kNumber, Rank::kBoolean, Rank::kString}) {
      if (each == rank) break;
      --place;
    }
    return place;
  };
  if (a.rank == b.rank && a.rank != Rank::kMoment) return a.value <=> b.value;
  return place_of(a.rank) <=> place_of(b.rank);
}

constexpr bool has_inline_value(rdf_store::TermId id) noexcept {
  return inline_kind(id) != rdf_store::InlineKind::kNone;
}

constexpr bool is_number(rdf_store::InlineKind kind) noexcept {
  return kind == rdf_store::InlineKind::kInteger || kind == rdf_store::InlineKind::kDecimal ||
         is_double(kind);
}

/// Needs an inline number.
constexpr double nearest_double(rdf_store::TermId id) noexcept {
  if (tag_of(id) == rdf_store::TermTag::kInteger) return static_cast<double>(integer_value(id));
  if (inline_kind(id) != rdf_store::InlineKind::kDecimal) return double_value(id);
  return static_cast<double>(fixed_point_value(id)) / rdf_store::kFixedPointOne;
}

/// Milliseconds since 1970, where no zone counts as UTC. Needs an inline date or dateTime.
constexpr std::int64_t inline_instant(rdf_store::TermId id) noexcept {
  return inline_kind(id) == rdf_store::InlineKind::kDate
             ? date_value(id) * rdf_store::kMillisecondsPerDay
             : date_time_value(id);
}

/// Needs an inline value.
constexpr SortPosition inline_position(rdf_store::TermId id) noexcept {
  if (is_number(inline_kind(id))) return {Rank::kNumber, nearest_double(id)};
  if (is_boolean(id)) return {Rank::kBoolean, id == rdf_store::boolean_id(true) ? 1.0 : 0.0};
  return {Rank::kMoment, static_cast<double>(inline_instant(id)) / 1000};
}

/// Compares as `<` and `=` do, giving -1, 0 or 1. Empty unless both are inline, and are numbers or
/// of one kind.
constexpr std::optional<int> compare_inline(rdf_store::TermId a, rdf_store::TermId b) noexcept {
  using rdf_store::InlineKind;
  const auto sign_of = [](auto x, auto y) {
    return static_cast<int>(x > y) - static_cast<int>(x < y);
  };
  const InlineKind kind = inline_kind(a);
  const InlineKind other = inline_kind(b);
  if (kind == other && kind != InlineKind::kNone && !is_double(kind)) {
    return sign_of(bits_of(a) >> spelling_bits(kind), bits_of(b) >> spelling_bits(kind));
  }
  if (!is_number(kind) || !is_number(other)) return {};
  if (is_double(kind) || is_double(other)) return sign_of(nearest_double(a), nearest_double(b));
  const auto fixed_point = [](rdf_store::TermId id) {
    return inline_kind(id) == InlineKind::kInteger
               ? __int128_t{integer_value(id)} * rdf_store::kFixedPointOne
               : fixed_point_value(id);
  };
  return sign_of(fixed_point(a), fixed_point(b));
}

inline constexpr rdf_store::IdRange kNoIds{rdf_store::TermId{1}, rdf_store::TermId{0}};

/// Ids of the same kind as `id` that sort strictly after it, or strictly before it if `descending`:
/// all but the nearest. Empty if `id` is not inline.
constexpr rdf_store::IdRange ids_after(rdf_store::TermId id, bool descending) noexcept {
  using namespace rdf_store;
  const InlineKind kind = inline_kind(id);
  if (kind == InlineKind::kNone) return kNoIds;
  const int kind_bits = tag_of(id) == TermTag::kMixed ? kMixedBits : kPayloadBits;
  const std::uint64_t within_kind = (std::uint64_t{1} << kind_bits) - 1;
  const std::uint64_t spellings = std::uint64_t{1} << spelling_bits(kind);
  // Above 2^29, two numerals that differ by one in the last place may round to one double.
  const bool rounds = kind == InlineKind::kPlainDouble || kind == InlineKind::kSuffixedDouble;
  const std::uint64_t margin = rounds ? spellings : 0;
  const std::uint64_t first_spelling = bits_of(id) & ~(spellings - 1);
  if (descending) return {TermId{bits_of(id) & ~within_kind}, TermId{first_spelling - margin - 1}};
  return {TermId{first_spelling + spellings + margin}, TermId{bits_of(id) | within_kind}};
}

}  // namespace pathfinder::query::functions
