#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gql/translate/search/placement.hpp"
#include "query/algebra/path.hpp"

namespace pathfinder::gql::translate::search {

/// The noted sites that one step matches: at the node before it, itself, and at the node after it.
struct Mark {
  std::vector<std::size_t> before;
  std::optional<std::size_t> edge;
  std::vector<std::size_t> after;
  bool is_undirected = false;

  friend auto operator<=>(const Mark&, const Mark&) = default;
};

/// A pattern as an expression over edges alone. Each node site has moved into the mark of an edge
/// beside it, so `-[]->+ (m) -[]->` has become `-[]->* -[]->(m) -[]->`.
struct MarkedPath {
  algebra::Path path;
  /// By number: those of `path`, and then one for each way to match the path of no steps, with its
  /// sites in `before`.
  std::vector<Mark> marks;
  std::size_t step_marks = 0;  ///< how many are those of `path`

  bool matches_nothing = false;  ///< `path` then stands for nothing either
  /// One path may match with different marks, or directions, and yet bind its variables alike.
  bool may_be_ambiguous = false;

  [[nodiscard]] std::size_t empty_matches() const noexcept { return marks.size() - step_marks; }
};

/// Fails if a quantifier repeats what may have no edge, or if the expression grows too large.
MarkedPath marked_path_of(const Outline& outline, const Placement& placement, const Search& search,
                          Statement& statement);

/// The path of no steps.
algebra::Path empty_path();

}  // namespace pathfinder::gql::translate::search
