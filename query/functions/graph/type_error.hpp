#pragma once

#include <cstddef>
#include <string_view>

#include "query/functions/node.hpp"

namespace pathfinder::query::functions {

/// The type of an evaluated argument as Cypher sees it, with its article: "an integer", "a node".
[[nodiscard]] std::string_view type_name(Call& call, std::size_t index, Operand argument);
[[nodiscard]] std::string_view type_name(TermId id, FunctionState& context);

/// Fails the query, as an evaluated argument is not what is `wanted`: "a list".
[[noreturn]] void fail_type(Call& call, std::size_t index, Operand argument,
                            std::string_view wanted, std::string_view advice = {});
/// The same outside a call, as in an aggregate.
[[noreturn]] void fail_type(support::Place place, FunctionState& context, TermId value,
                            std::string_view wanted, std::string_view advice);

/// For a value that comes from the data.
inline constexpr std::string_view kConvertOrLeaveOut =
    "convert the value, or leave its row out with WHERE";

}  // namespace pathfinder::query::functions
