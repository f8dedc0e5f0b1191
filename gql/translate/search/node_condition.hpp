#pragma once

#include "gql/translate/statement.hpp"
#include "query/algebra/pattern.hpp"

namespace pathfinder::gql::translate::search {

/// Whether nothing has the key twice, so that `{key: value}` is an equality.
[[nodiscard]] bool has_single_values(const rdf_store::Term& key, const Statement& statement);

/// Adds a condition that reads no part of a step but `node`. Labels and plain properties become
/// triples, which a search lists once that is cheaper than to ask about each node.
void add_node_condition(algebra::Expression condition, Variable node, algebra::Group& pattern,
                        Statement& statement);

}  // namespace pathfinder::gql::translate::search
