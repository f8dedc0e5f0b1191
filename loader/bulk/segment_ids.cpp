#include "loader/bulk/segment_ids.hpp"

namespace pathfinder::loader {

SegmentIds::SegmentIds(const Segment& segment, const Job& job)
    : terms_(std::size_t{segment.term_count} + 1), triples_(segment.triple_count) {
  SpillReader(segment.ids, job.buffer_size()).read_array(terms_.span());
  for (const Spill& round : segment.triple_ids) {
    for (SpillReader in(round, job.buffer_size()); !in.at_end();) {
      const auto [place, triple] = in.read_value<PlacedTriple>();
      triples_[place] = triple;
    }
  }
}

}  // namespace pathfinder::loader
