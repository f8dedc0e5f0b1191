#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pathfinder::query::algebra {

/// A regular expression over predicates.
struct Path {
  enum class Kind : std::uint8_t {
    kLink,         ///< one forward edge of `iris[0]`
    kNegated,      ///< one forward edge of none of `iris`; `!(a|^b)` is `!a|^!b`
    kInverse,      ///< one operand
    kSequence,     ///< two or more operands
    kAlternative,  ///< two or more operands
    kRepeat,       ///< one operand, `min` to `max` times: `*`, `+`, `?` and `{n,m}`
  };

  Kind kind = Kind::kLink;
  std::vector<std::string> iris;
  std::vector<Path> operands;
  std::uint32_t min = 0;
  std::optional<std::uint32_t> max;
  /// Of one edge: its steps carry this number, by which a StepCondition tells the parts of the
  /// expression apart. A path is given once for each sequence of marks that it matches with.
  std::uint32_t mark = 0;
};

}  // namespace pathfinder::query::algebra
