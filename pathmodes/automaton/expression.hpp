#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "pathmodes/graph.hpp"
#include "pathmodes/mode.hpp"
#include "pathmodes/path.hpp"

namespace pathfinder::pathmodes {

/// The edges that one step may follow: those with one of some labels, or with none of them.
struct EdgeTest {
  std::vector<Label> labels;  ///< sorted and distinct
  bool negated = false;
  bool inverse = false;
  Mark mark = 0;

  [[nodiscard]] bool is_one_label() const noexcept { return !negated && labels.size() == 1; }
  [[nodiscard]] bool passes(Label label) const noexcept {
    return std::binary_search(labels.begin(), labels.end(), label) != negated;
  }
};

/// A regular expression over edges. Make one with the functions below.
struct Expression {
  enum class Kind : std::uint8_t { kEdge, kSequence, kAlternative, kRepeat };

  static Expression link(Label label, Mark mark = 0);
  /// A forward edge with none of these labels.
  static Expression any_but(std::vector<Label> labels, Mark mark = 0);
  static Expression inverse(Expression expression);
  /// These two need at least one part.
  static Expression sequence(std::vector<Expression> parts);
  static Expression alternative(std::vector<Expression> parts);
  /// Needs `min <= max`.
  static Expression repeat(Expression body, std::uint64_t min, std::uint64_t max = kUnbounded);

  Kind kind = Kind::kEdge;
  EdgeTest edge;
  std::vector<Expression> parts;
  std::uint64_t min = 0;
  std::uint64_t max = 0;
};

/// The lengths of the shortest and the longest word. Too large a number becomes kUnbounded.
struct Lengths {
  std::uint64_t min = 0;
  std::uint64_t max = 0;
};
[[nodiscard]] Lengths lengths_of(const Expression& expression);

/// Turns `:p{1,12}/:q` into `:p+/:q`. Up to 13 steps the two match the same words, so a search with
/// that depth limit gives the same paths. It enters each node once, rather than once for each of
/// the 12 copies of `:p`.
///
/// This is possible when one repeat is the only part that varies in length. Returns whether the
/// expression was changed.
bool lift_upper_bound(Expression& expression);

}  // namespace pathfinder::pathmodes
