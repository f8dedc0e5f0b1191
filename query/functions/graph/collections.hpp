#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "query/functions/node.hpp"

/// What functions of other families need of lists.
namespace pathfinder::query::functions {

/// Evaluates an argument. Fails the query unless it is a list or null.
TermId list_argument(Call& call, std::size_t index);

/// Empty for null, and the nearest of 64 bits for any integer. Fails the query for another value.
std::optional<std::int64_t> position_of(Call& call, TermId id);

/// `a + b`, where one at least is a list. The other may be an item to add; null gives null.
Operand concatenate_lists(Call& call, TermId a, TermId b);

/// `list[position]`, counted from the end if negative, and null outside the list. Fails the query
/// unless `position` is an integer or null. Needs a list.
Operand item_at(Call& call, TermId list, TermId position);

}  // namespace pathfinder::query::functions
