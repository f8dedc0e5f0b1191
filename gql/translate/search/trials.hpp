#pragma once

#include <cstddef>
#include <vector>

#include "gql/translate/search/placement.hpp"

namespace pathfinder::gql::translate::search {

/// Finds what a clause reads. Its *trial* is its translation with a stand-in variable for each
/// slot.
class Trials {
 public:
  /// The references outlive this.
  Trials(const Outline& outline, const Scope& scope);

  /// A node at an end of the path needs no stand-in.
  Reader reader(std::size_t anchor, bool has_previous);
  /// The stand-in for the named path.
  Variable path() { return stand_in(slots_.size()); }

  [[nodiscard]] std::vector<std::size_t> slots_in(const algebra::Expression& trial) const;
  /// Whether it has any stand-in.
  [[nodiscard]] bool reads_search(const algebra::Expression& trial) const;
  /// Adds the nodes at the ends to `slots`, as the clause may read those too.
  [[nodiscard]] PlacedClause placed(const Clause& clause, std::vector<std::size_t> slots) const;

 private:
  Variable stand_in(std::size_t slot);

  const Outline& outline_;
  const Scope& scope_;
  std::vector<std::size_t> slots_;  ///< all of them
  std::vector<Variable> stand_ins_;
};

}  // namespace pathfinder::gql::translate::search
