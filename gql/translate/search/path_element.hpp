#pragma once

#include "gql/translate/search.hpp"
#include "query/algebra/pattern.hpp"

namespace pathfinder::gql::translate::search {

/// Narrows `mode` to the paths that obey `restrictor` too. Returns false if that takes a further
/// test that they are trails, as a simple path may go there and back by one edge.
[[nodiscard]] bool restrict(pathmodes::Mode& mode, pathmodes::Restrictor restrictor);

[[nodiscard]] algebra::Expression obeys(algebra::Expression path, pathmodes::Restrictor restrictor);

[[nodiscard]] bool has_unbounded_length(const algebra::Path& path);

/// Adds a search of the property graph to `group`, with `each` as its condition, and hands that the
/// values of `scope` that it reads. Needs `pattern.variable`. Fails if the mode cannot be searched.
SearchResult add_path_element(algebra::PathPattern pattern, algebra::StepCondition each,
                              const Search& search, algebra::Group& group, const Scope& scope);

/// Adds the search of an arrow.
SearchResult add_arrow(const ast::Arrow& arrow, const Search& search, algebra::Group& group,
                       Scope& scope);

}  // namespace pathfinder::gql::translate::search
