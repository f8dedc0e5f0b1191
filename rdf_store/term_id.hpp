#pragma once

#include <array>
#include <cstdint>

#include "support/check.hpp"

namespace pathfinder::rdf_store {

/// An RDF term in 64 bits: a tag of 4 and a payload of 60.
///
/// Within a store, two terms are the same exactly when their ids are. The enumeration has no
/// named values; it is an integer that mixes with no other.
enum class TermId : std::uint64_t {};

enum class TermTag : std::uint8_t {
  kDictionary = 0,   ///< an entry of the dictionary, numbered densely from 1, or a triple term
  kInteger = 1,      ///< an xsd:integer in canonical form that fits the payload
  kMixed = 2,        ///< a boolean, a short numeral, a date or a dateTime (inline_value.hpp)
  kDouble = 3,       ///< an xsd:double; the last tag that a block of tuples can hold
  kFirstOfQuery = 8  ///< tags from here on are never stored; a query gives them its own meaning
};

inline constexpr int kPayloadBits = 60;

/// No term: an unbound variable, or the name of the default graph.
inline constexpr TermId kNoTerm{0};
inline constexpr TermId kDefaultGraph = kNoTerm;

constexpr std::uint64_t bits_of(TermId id) noexcept { return static_cast<std::uint64_t>(id); }

constexpr TermTag tag_of(TermId id) noexcept {
  return static_cast<TermTag>(bits_of(id) >> kPayloadBits);
}

constexpr std::uint64_t payload_of(TermId id) noexcept {
  return bits_of(id) & ((std::uint64_t{1} << kPayloadBits) - 1);
}

constexpr TermId make_id(TermTag tag, std::uint64_t payload) noexcept {
  return TermId{static_cast<std::uint64_t>(tag) << kPayloadBits | payload};
}

/// Triple terms are numbered apart from the dictionary, densely from this id on.
inline constexpr TermId kFirstTripleTerm{std::uint64_t{1} << (kPayloadBits - 2)};

/// Whether it is a triple term of the store. Those that a query makes have ids of its own.
constexpr bool is_triple_term(TermId id) noexcept {
  return id >= kFirstTripleTerm && tag_of(id) == TermTag::kDictionary;
}

/// The subject, predicate and object of a triple term.
using TripleIds = std::array<TermId, 3>;

/// Integers are stored with this added, so that their ids sort as their values do.
inline constexpr std::int64_t kIntegerBias = std::int64_t{1} << (kPayloadBits - 1);

constexpr bool fits_inline(std::int64_t value) noexcept {
  return value >= -kIntegerBias && value < kIntegerBias;
}

/// Needs `fits_inline(value)`.
constexpr TermId integer_id(std::int64_t value) noexcept {
  PATHFINDER_DEBUG_CHECK(fits_inline(value));
  return make_id(TermTag::kInteger, static_cast<std::uint64_t>(value + kIntegerBias));
}

/// Needs the tag kInteger.
constexpr std::int64_t integer_value(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(tag_of(id) == TermTag::kInteger);
  return static_cast<std::int64_t>(payload_of(id)) - kIntegerBias;
}

constexpr TermId boolean_id(bool value) noexcept { return make_id(TermTag::kMixed, value ? 1 : 0); }
constexpr bool is_boolean(TermId id) noexcept {
  return TermId{bits_of(id) | 1} == boolean_id(true);
}

}  // namespace pathfinder::rdf_store
