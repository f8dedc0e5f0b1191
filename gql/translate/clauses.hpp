#pragma once

#include <string_view>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// The clauses so far. Each element of `group` works on the rows of those before it, and the group
/// has no filters of its own. Each variable is bound in one place, so an unbound one is null.
struct Block {
  algebra::Group group;
  Scope scope;
};

/// Needs a clause that does not write. After RETURN, the scope has the columns.
void add_clause(const ast::Clause& clause, Block& block);
void add_match(const ast::Match& match, Block& block);
/// Adds a whole query that does not write. Returns whether it ends in RETURN.
bool add_query(const ast::Query& query, Block& block);

/// The value as a variable, which is added to the block unless it is one already.
Variable materialise(algebra::Expression value, std::string_view name, Block& block);
/// The query that gives the block's rows, with a column for each variable in scope.
algebra::Query finish(Block block);

/// Needs one of the kinds kPattern, kExists, kCount and kCollect.
Typed translate_subquery(const ast::Expression& expression, const Scope& scope);

}  // namespace pathfinder::gql::translate
