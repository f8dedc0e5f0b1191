#pragma once

#include <compare>
#include <cstddef>
#include <optional>

#include "query/functions/function_state.hpp"

/// How Cypher's operators see values. An empty result is null.
///
/// It differs from SPARQL's (query/functions/comparison.hpp) in that the world is closed, and a
/// date, a datetime and a local datetime are of three types. Where SPARQL compares two numbers, two
/// strings or two inline values of one kind, the answer is the same.
namespace pathfinder::query::functions {

/// The `=` operator. Values of two types are unequal, and so is NaN to itself.
std::optional<bool> graph_equal(TermId a, TermId b, FunctionState& context);
/// The order behind `<` and its kin; unordered when NaN meets a number. Lists compare item by item,
/// and two nodes or two edges as ORDER BY has them.
std::optional<std::partial_ordering> graph_order(TermId a, TermId b, FunctionState& context);

// The same, unless both are lists, maps, paths, nodes or edges.
std::optional<bool> graph_equal(const Value& a, const Value& b);
std::optional<std::partial_ordering> graph_order(const Value& a, const Value& b);

/// A hash on which equal values agree, if both have one. `=` of two that have one is never null.
std::optional<std::size_t> equality_hash(TermId id, FunctionState& context);

/// What a node or an edge is ordered by.
rdf_store::TripleIds element_position(TermId element, QueryTerms& terms);

}  // namespace pathfinder::query::functions
