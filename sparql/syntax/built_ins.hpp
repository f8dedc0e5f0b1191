#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <string_view>

namespace pathfinder::sparql::syntax {

/// A function of SPARQL that is called by a keyword and takes a list of expressions.
struct BuiltIn {
  static constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();

  std::string_view keyword;  ///< in capitals
  std::size_t min_arguments;
  std::size_t max_arguments;
  std::string_view synonym_of;  ///< may be empty
};

[[nodiscard]] std::span<const BuiltIn> built_ins() noexcept;

/// Null if there is none.
[[nodiscard]] const BuiltIn* find_built_in(std::string_view capitals) noexcept;

}  // namespace pathfinder::sparql::syntax
