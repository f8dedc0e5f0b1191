#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "query/functions/evaluator.hpp"

namespace pathfinder::query::functions {

/// Appends bytes that compare, by memcmp, as ORDER BY compares `id`, which may be kNoTerm. No key
/// is a prefix of another, so keys can be joined, and inverted byte by byte for DESC. Terms that
/// have exactly the same value, such as 1 and 1.0, have the same key. Paths sort by length, then
/// by text. Triple terms come last, and sort by their parts.
///
/// On a property graph the order is that of ValueType, with NaN after the other numbers. Lists sort
/// item by item, maps by size, keys and values, and nodes, edges and paths by their ids.
void append_sort_key(TermId id, Environment& environment, std::string& key);

class Value;
struct SortPosition;

/// As `inline_position`, for any value.
SortPosition position_of(const Value& value);

/// Removes from `rows`, which are ascending indexes into `values`, rows whose value sorts strictly
/// after `cutoff` in that order, or in its reverse if `descending`. It keeps any row that it would
/// have to decode to be sure. `cutoff` may be loose or kNoTerm.
void drop_after_cutoff(std::span<const TermId> values, TermId cutoff, bool descending,
                       std::vector<std::uint32_t>& rows, Environment& environment);

}  // namespace pathfinder::query::functions
