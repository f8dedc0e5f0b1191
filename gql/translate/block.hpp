#pragma once

#include <string_view>
#include <vector>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// The clauses so far. Each element of `group` works on the rows of those before it, and the group
/// has no filters of its own. Each variable is bound in one place, so an unbound one is null.
struct Block {
  algebra::Group group;
  Scope scope;
  std::vector<Scope::Entry>
      outer{};  ///< what a subquery sees of the query around it, past any WITH
};

/// The value as a variable, which is added to the block unless it is one already.
Variable materialise(algebra::Expression value, std::string_view name, Block& block);

/// Whether a variable had better stand for the expression than for its value: the optimiser makes
/// more of a constant, and an edge is seldom needed whole.
[[nodiscard]] bool is_best_repeated(const algebra::Expression& expression);

/// Adds patterns or filters, as a part of the last ones where that lets the optimiser order them
/// all.
void add_pattern(algebra::Lateral pattern, Block& block);

/// Makes the group so far the pattern of `select`, and that the start of a new group.
void nest(algebra::Select select, support::Place place, Block& block);

/// The query that gives the block's rows, with a column for each variable in scope.
algebra::Query finish(Block block);

}  // namespace pathfinder::gql::translate
