#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pathfinder::query {

/// A variable of one query: an index into its VariableNames, and into the columns of each batch.
///
/// Scopes are resolved by then. A name that is local to a subquery or to EACH is another Variable
/// than the same name outside; a variable that a subquery projects is the one outside.
enum class Variable : std::uint32_t {};

constexpr std::size_t index_of(Variable variable) noexcept {
  return static_cast<std::size_t>(variable);
}

/// Without the "?". The name of a hidden variable (a blank node of a pattern, the value of an
/// aggregate, the middle of a sequence path) starts with ".", so that no query can spell it.
using VariableNames = std::vector<std::string>;

}  // namespace pathfinder::query
