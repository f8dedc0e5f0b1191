#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "query/functions/comparison_ranges.hpp"
#include "query/functions/evaluator.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/value.hpp"

namespace pathfinder::query::functions {

/// Sorts values so that those which pass a comparison with any bound are a few ranges.
///
/// Values fall into *families*, such as exact numbers, or dateTimes with a zone. Within a family
/// the order is total, and a comparison with any bound is true on one interval at most.
class ValueOrder {
 public:
  using Family = std::uint32_t;
  static constexpr Family kNever = 0;      ///< no comparison with such a value is true
  static constexpr Family kUnordered = 1;  ///< the exception: each value must be tested
  static constexpr Family kIdentity = 2;   ///< under `=`, the terms that equal only themselves

  /// `environment` outlives this.
  explicit ValueOrder(Environment& environment);

  /// A *key*: a lasting id that compares as `id` does, and holds the value if it can. It may be no
  /// term, so only this class may read it. Takes kNoTerm and loose ids.
  TermId key_of(TermId id) { return has_inline_value(id) ? id : key_of_stored(id); }

  Family family_of(TermId key, Comparison comparison);

  /// -1, 0 or 1. Needs two keys of this family.
  int compare(TermId a, TermId b, Family family) {
    if (const std::optional<int> sign = compare_inline(in_utc(a), in_utc(b))) return *sign;
    if (family <= kIdentity) return static_cast<int>(a > b) - static_cast<int>(a < b);
    return compare_decoded(a, b).value();
  }

  /// Whether the comparison of the two keys is true: SPARQL's, or on a property graph Cypher's.
  bool holds(TermId a, Comparison comparison, TermId b) {
    if (const std::optional<int> sign = compare_inline(in_utc(a), in_utc(b)))
      return functions::holds(comparison, *sign);
    return holds_decoded(a, comparison, b);
  }

  /// Whether it is true or false, rather than an error.
  bool has_truth(TermId a, Comparison comparison, TermId b);

 private:
  // A dateTime with an offset has the key of its instant in UTC, under a kind that no term has.
  static constexpr std::uint64_t kKindMask = ~std::uint64_t{0} << rdf_store::kMixedBits;
  static constexpr std::uint64_t kOffsetKind =
      bits_of(make_id(rdf_store::TermTag::kMixed, std::uint64_t{7} << rdf_store::kMixedBits));
  static bool has_offset(TermId key) noexcept { return (bits_of(key) & kKindMask) == kOffsetKind; }
  [[nodiscard]] TermId in_utc(TermId key) const noexcept {
    return has_offset(key) ? TermId{(bits_of(key) & ~kKindMask) | utc_kind_} : key;
  }

  void decode(TermId key, Value& value);
  TermId key_of_stored(TermId id);
  /// For SPARQL these leave the values in `left_` and `right_`.
  std::optional<bool> equality(TermId a, TermId b);
  std::optional<std::partial_ordering> ordering(TermId a, TermId b);
  /// Whether Cypher's comparison needs the ids of the two keys, rather than their values.
  [[nodiscard]] bool compares_ids(TermId a, TermId b) const noexcept;
  std::optional<int> compare_decoded(TermId a, TermId b);
  bool holds_decoded(TermId a, Comparison comparison, TermId b);

  const std::uint64_t utc_kind_;
  FunctionState& state_;
  Value left_;
  Value right_;
  std::string text_;
};

}  // namespace pathfinder::query::functions
