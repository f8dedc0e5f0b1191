#pragma once

#include <cstdint>
#include <string_view>

#include "query/functions/evaluator.hpp"

namespace pathfinder::query::functions {

/// The integers of `range(first, last, step)`, with no list made of them.
struct Range {
  /// The graph function that takes the arguments of `range`, checks them, and gives them as a list
  /// of three, or null. UNWIND calls it in place of `range`.
  static constexpr std::string_view kBounds = "rangeBounds";

  /// Needs a list that it gave.
  static Range of(TermId bounds, Environment& environment);

  [[nodiscard]] __int128_t size() const noexcept;
  /// Needs an index below the size.
  TermId at(std::uint64_t index, QueryTerms::Scratch& scratch) const;

  std::int64_t first = 0;
  std::int64_t last = -1;
  std::int64_t step = 1;  ///< not 0
};

}  // namespace pathfinder::query::functions
