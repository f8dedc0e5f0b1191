#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "gql/translate/search/marked_path.hpp"

namespace pathfinder::gql::translate::search {

/// Writes expressions that read a match from its path and its marks. The references outlive this.
class Bindings {
 public:
  /// `marks` gives the list of them; for the path of no steps, it has the one mark of that match.
  Bindings(const Outline& outline, const MarkedPath& marked, Variable path,
           algebra::Expression marks);

  /// As the rest of the query sees it.
  [[nodiscard]] Typed value_of(std::size_t slot) const;
  /// Whether the clause holds wherever its anchor is matched.
  [[nodiscard]] algebra::Expression holds(const PlacedClause& clause, const Scope& scope) const;
  /// The same for two matches of a path just if they bind its variables alike.
  [[nodiscard]] algebra::Expression identity() const;

 private:
  using Sites = std::vector<std::size_t>;
  /// The steps of one iteration.
  struct Range {
    algebra::Expression first;
    algebra::Expression last;
  };
  using Ranges = std::map<std::size_t, Range>;  ///< by level

  [[nodiscard]] static Ranges whole_path();
  [[nodiscard]] algebra::Expression matched(const Sites& sites, const Range& range,
                                            bool as_positions) const;
  [[nodiscard]] algebra::Expression positions(const Sites& sites, const Range& range) const;
  [[nodiscard]] Sites closing_brackets(const Sites& opening) const;
  [[nodiscard]] Typed value_of(std::size_t slot, std::size_t anchor, const Ranges& ranges) const;
  [[nodiscard]] algebra::Expression holds_in(const PlacedClause& clause, const Scope& scope,
                                             const Ranges& ranges) const;

  const Outline& outline_;
  const MarkedPath& marked_;
  Variable path_;
  algebra::Expression marks_;
};

[[nodiscard]] algebra::Expression end_of(Variable path, bool is_last);

/// The sites of a mark that tell its match from others: those of variables, and of `|+|`.
[[nodiscard]] std::vector<std::size_t> identity_of(const Mark& mark, const Outline& outline);

}  // namespace pathfinder::gql::translate::search
