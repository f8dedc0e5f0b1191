#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "query/optimiser/planning.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::optimiser {

/// Sorted and disjoint.
using IdRanges = std::vector<rdf_store::IdRange>;

IdRanges without(const IdRanges& ranges, const IdRanges& removed);

/// Looks at the objects that a scan of one predicate would give.
class ObjectRanges {
 public:
  /// Whether the scan is of a whole predicate, and long enough to be worth some seeks.
  static bool suits(const plan::Scan& scan, const Planning& planning);

  /// Needs a scan that it suits.
  ObjectRanges(const plan::Scan& scan, const Planning& planning);

  /// What the scan is confined to so far; every id if it is not.
  [[nodiscard]] const IdRanges& wanted() const noexcept { return wanted_; }

  /// The object of the match with this rank, from 1, among those in `range`.
  std::optional<TermId> nth(rdf_store::IdRange range, std::uint64_t rank);
  /// Those of the ranges that have a match.
  IdRanges occupied(IdRanges ranges);

 private:
  TermId predicate_;
  IdRanges wanted_;
  rdf_store::QuadCursor cursor_;
};

}  // namespace pathfinder::query::optimiser
