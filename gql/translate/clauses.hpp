#pragma once

#include "gql/translate/block.hpp"

namespace pathfinder::gql::translate {

/// Needs a clause that does not write. After RETURN, the scope has the columns.
void add_clause(const ast::Clause& clause, Block& block);
void add_match(const ast::Match& match, Block& block);
/// Adds a whole query that does not write. Returns whether it ends in RETURN.
bool add_query(const ast::Query& query, Block& block);

/// Needs one of the kinds kPattern, kExists, kCount and kCollect.
Typed translate_subquery(const ast::Expression& expression, const Scope& scope);

}  // namespace pathfinder::gql::translate
