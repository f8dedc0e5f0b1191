#pragma once

#include <cstddef>
#include <cstdint>

#include "gql/syntax/tree.hpp"

/// How tightly the operators in the flat row of an `expression` bind.
namespace pathfinder::gql::syntax {

/// Loosest first. Operators of one level group from the left.
enum class Level : std::uint8_t {
  kOr,
  kXor,
  kAnd,
  kNot,
  kComparison,
  kPredicate,
  kSum,
  kProduct,
  kPower,
  kSign,
  kSuffix
};

/// Needs what may follow an operand.
[[nodiscard]] Level level_of(Syntax node);

[[nodiscard]] bool is_prefix(Syntax node);
[[nodiscard]] bool is_suffix(Syntax node);

/// How deep the row can get, known before it is built. AND, OR and XOR take any number of operands,
/// so what stands between them does not add up.
[[nodiscard]] std::size_t levels_in(Syntax row);

}  // namespace pathfinder::gql::syntax
