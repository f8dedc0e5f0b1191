#pragma once

#include <string>

#include "query/functions/evaluator.hpp"

namespace pathfinder::query::functions {

/// Appends bytes that compare, by memcmp, as ORDER BY compares `id`, which may be kNoTerm. No key
/// is a prefix of another, so keys can be joined, and inverted byte by byte for DESC. Terms that
/// have exactly the same value, such as 1 and 1.0, have the same key. Paths sort by length, then
/// by text.
void append_sort_key(TermId id, Environment& environment, std::string& key);

}  // namespace pathfinder::query::functions
