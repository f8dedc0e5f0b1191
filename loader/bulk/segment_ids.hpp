#pragma once

#include "loader/bulk/job.hpp"
#include "loader/bulk/large_array.hpp"
#include "loader/bulk/segments.hpp"

namespace pathfinder::loader {

/// The store's ids for the local ids of one segment, in memory. Thread-safe.
class SegmentIds {
 public:
  /// Needs the segment's terms numbered. Has those of its triple terms that are, too.
  SegmentIds(const Segment& segment, const Job& job);

  /// Needs an id that is no value. Gives kNoTerm for the reifier of a bare edge that got none.
  rdf_store::TermId operator[](LocalId id) const noexcept {
    if (kind_of(id) == LocalKind::kText) return terms_[id];
    const NumberedTriple& triple = triples_[place_of(id)];
    return kind_of(id) == LocalKind::kTriple ? triple.id : triple.reifier;
  }

 private:
  LargeArray<rdf_store::TermId> terms_;
  LargeArray<NumberedTriple> triples_;
};

}  // namespace pathfinder::loader
