#pragma once

#include "gql/translate/block.hpp"

namespace pathfinder::gql::translate {

/// Needs a clause that does not write. After RETURN, the scope has the columns.
void add_clause(const ast::Clause& clause, Block& block);
void add_match(const ast::Match& match, Block& block);
/// Adds a whole query that does not write. Returns whether it ends in RETURN.
bool add_query(const ast::Query& query, Block& block);

/// For a branch of a UNION: binds the variables of `columns` to its own columns. The first branch
/// declares them.
void join_columns(Block& branch, Scope& columns, bool is_first, support::Place place);

/// Needs one of the kinds kPattern, kExists, kCount and kCollect.
Typed translate_subquery(const ast::Expression& expression, const Scope& scope);

}  // namespace pathfinder::gql::translate
