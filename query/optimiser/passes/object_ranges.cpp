#include "query/optimiser/passes/object_ranges.hpp"

#include <cstdint>
#include <optional>

#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::optimiser {

using rdf_store::bits_of;
using rdf_store::IdRange;

IdRanges without(const IdRanges& ranges, const IdRanges& removed) {
  IdRanges left;
  for (IdRange range : ranges) {
    for (const IdRange& gap : removed) {
      if (gap.last < range.first || gap.first > range.last) continue;
      if (gap.first > range.first) left.push_back({range.first, TermId{bits_of(gap.first) - 1}});
      range.first = TermId{bits_of(gap.last) + 1};
    }
    if (range.first <= range.last) left.push_back(range);
  }
  return left;
}

bool ObjectRanges::suits(const plan::Scan& scan, const Planning& planning) {
  constexpr std::uint64_t kFewestMatches = 1024;
  return scan.is_whole_predicate() &&
         (planning.options.as_if_large ||
          planning.terms.snapshot().counts(scan.predicate.constant).quads >= kFewestMatches);
}

ObjectRanges::ObjectRanges(const plan::Scan& scan, const Planning& planning)
    : predicate_(scan.predicate.constant),
      wanted_(scan.objects.value_or(
          IdRanges{{TermId{1}, rdf_store::make_id(rdf_store::TermTag::kFirstOfQuery, 0)}})),
      cursor_(planning.terms.snapshot(), rdf_store::Permutation::kPos, scan.graph.graphs,
              rdf_store::Graphs::kMerged, &planning.cancellation) {
  PATHFINDER_CHECK(scan.is_whole_predicate());
}

std::optional<TermId> ObjectRanges::nth(IdRange range, std::uint64_t rank) {
  cursor_.seek({predicate_}, range);
  for (auto tuples = cursor_.next(); !tuples.empty(); tuples = cursor_.next()) {
    if (rank <= tuples.size()) return tuples[rank - 1][1];
    rank -= tuples.size();
  }
  return {};
}

IdRanges ObjectRanges::occupied(IdRanges ranges) {
  std::erase_if(ranges, [&](const IdRange& range) { return !nth(range, 1); });
  return ranges;
}

}  // namespace pathfinder::query::optimiser
