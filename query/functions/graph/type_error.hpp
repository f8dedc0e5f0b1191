#pragma once

#include <cstddef>
#include <string_view>

#include "query/functions/node.hpp"

namespace pathfinder::query::functions {

/// The type of an evaluated argument as Cypher sees it, with its article: "an integer", "a node".
[[nodiscard]] std::string_view type_name(Call& call, std::size_t index, Operand argument);

/// Fails the query, as an evaluated argument is not what is `wanted`: "a list".
[[noreturn]] void fail_type(Call& call, std::size_t index, Operand argument,
                            std::string_view wanted, std::string_view advice = {});

}  // namespace pathfinder::query::functions
