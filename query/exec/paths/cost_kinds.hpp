#pragma once

#include <cmath>
#include <cstdint>

#include "rdf_store/inline_value.hpp"

namespace pathfinder::query::exec {

/// What sorts of number the costs have been so far. That says how to get the exact sum of a path
/// from the sum of its weights, which are doubles.
struct CostKinds {
  /// A double holds every integer below this.
  static constexpr std::int64_t kSmallInteger = std::int64_t{1} << 53;

  bool integers = false;  ///< small ones
  bool decimals = false;  ///< with no more digits after the point than an inline one
  bool doubles = false;
  bool whole_reals = false;   ///< decimals or doubles with no fraction
  bool long_numbers = false;  ///< other integers and decimals
  bool others = false;        ///< floats, and doubles too large to be a weight

  /// A power of ten that divides the fixed-point value of each of the `decimals`.
  std::int64_t unit = rdf_store::kFixedPointOne;

  [[nodiscard]] bool are_integers() const noexcept { return !decimals && are_fixed_point(); }
  [[nodiscard]] bool are_fixed_point() const noexcept { return !long_numbers && are_exact(); }
  /// If so, the order in which they are added makes no difference.
  [[nodiscard]] bool are_exact() const noexcept { return !doubles && !others; }
  [[nodiscard]] bool add_as_doubles() const noexcept {
    return !decimals && !long_numbers && !others;
  }
  /// What makes each of the `decimals` a whole number.
  [[nodiscard]] double scale() const noexcept {
    return static_cast<double>(rdf_store::kFixedPointOne) / static_cast<double>(unit);
  }

  void note_decimal(std::int64_t fixed_point) noexcept {
    decimals = true;
    whole_reals = whole_reals || fixed_point % rdf_store::kFixedPointOne == 0;
    while (fixed_point % unit != 0) unit /= 10;
  }
  void note_double(double value) noexcept {
    doubles = true;
    whole_reals = whole_reals || std::floor(value) == value;
  }
};

}  // namespace pathfinder::query::exec
