#include "loader/bulk/triple_numbering.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "loader/bulk/segment_ids.hpp"
#include "loader/bulk/sort_buffer.hpp"
#include "loader/bulk/stored_graph.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::kNoTerm;
using rdf_store::TermId;
using rdf_store::TripleIds;
using rdf_store::Tuple;
using Use = LocalTriple::Use;

/// Where a triple term occurs, and how. It is sorted as the fourth column, after the parts.
struct Occurrence {
  static constexpr int kUseBits = 3;

  static Occurrence unpack(TermId column) {
    const std::uint64_t bits = bits_of(column);
    return {bits >> (kLocalPlaceBits + kUseBits), place_of(static_cast<LocalId>(bits >> kUseBits)),
            static_cast<Use>(bits & ((1U << kUseBits) - 1))};
  }
  [[nodiscard]] TermId pack() const {
    return TermId{(segment << kLocalPlaceBits | place) << kUseBits |
                  static_cast<std::uint64_t>(use)};
  }

  std::uint64_t segment;
  std::uint32_t place;
  Use use;
};

TermId id_of_reifies(const Segment& segment) {
  const Spill place = segment.ids.slice(segment.reifies * sizeof(TermId), sizeof(TermId));
  return SpillReader(place, spill_buffer_size(0, 1)).read_value<TermId>();
}

/// Numbers the triple terms of one depth, given their occurrences in order.
class Round {
 public:
  Round(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index, SpillWriter& old_edges,
        Job& job)
      : segments_(segments),
        bulk_(bulk),
        index_(index),
        old_edges_(old_edges),
        stored_(bulk.base(), job.options().graph) {
    const auto file = job.new_spill_file();
    const std::size_t buffer_size = spill_buffer_size(job.memory() / 4, segments.size());
    while (results_.size() < segments.size()) results_.emplace_back(file, buffer_size);
  }

  void add(const Tuple& tuple) {
    if (tuple[0] != parts_[0] || tuple[1] != parts_[1] || tuple[2] != parts_[2]) {
      end_triple();
      parts_ = {tuple[0], tuple[1], tuple[2]};
    }
    const Occurrence occurrence = Occurrence::unpack(tuple[3]);
    if (occurrence.use == Use::kMention) return answer(occurrence);
    if (occurrence.use != Use::kReified && std::exchange(has_row_, true)) --statements_;
    if (!std::exchange(is_edge_, true) && occurrence.use == Use::kBareEdge) {
      lone_bare_edge_ = occurrence;
      return;
    }
    if (lone_bare_edge_) answer(*std::exchange(lone_bare_edge_, std::nullopt));
    answer(occurrence);
  }

  /// Returns its part of NumberedTriples::statements.
  std::int64_t finish() {
    end_triple();
    index_.finish();
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      segments_[i].triple_ids.push_back(results_[i].finish());
    }
    return statements_;
  }

 private:
  void end_triple() {
    if (lone_bare_edge_ && stored_.has_reifier(parts_)) answer(*lone_bare_edge_);
    lone_bare_edge_.reset();
    is_edge_ = has_row_ = has_reified_row_ = false;
    id_ = kNoTerm;
  }

  void answer(const Occurrence& occurrence) {
    if (id_ == kNoTerm) id_ = find_or_add();
    const bool is_bare = occurrence.use == Use::kBareEdge;
    statements_ += is_bare ? 1 : 0;
    if (occurrence.use >= Use::kNamedEdge && !std::exchange(has_reified_row_, true))
      keep_old_edge(segments_[occurrence.segment]);
    const TermId reifier =
        is_bare || occurrence.use == Use::kEdge ? bulk_.add_term(Batch::kFreshBlank) : kNoTerm;
    results_[occurrence.segment].write_value(PlacedTriple{occurrence.place, {id_, reifier}});
  }

  /// A triple with no reifier is one edge, and its first reifier would take that edge's place.
  void keep_old_edge(const Segment& segment) {
    if (!stored_.asserts(parts_) || stored_.has_reifier(parts_)) return;
    if (reifies_ == kNoTerm) reifies_ = id_of_reifies(segment);
    old_edges_.write_value(
        rdf_store::Quad{bulk_.add_term(Batch::kFreshBlank), reifies_, id_, *stored_.id()});
    ++statements_;
  }

  TermId find_or_add() {
    if (const std::optional<TermId> stored = stored_.terms().find_triple(parts_)) return *stored;
    const TermId id = bulk_.add_triple_term(parts_);
    index_.add({parts_[0], parts_[1], parts_[2], id});
    return id;
  }

  std::span<Segment> segments_;
  rdf_store::BulkLoad& bulk_;
  Runs::Writer index_;
  SpillWriter& old_edges_;
  StoredGraph stored_;
  std::vector<SpillWriter> results_;  ///< for each segment
  std::int64_t statements_ = 0;
  TermId reifies_ = kNoTerm;  ///< until an old edge needs it

  // The triple in hand.
  TripleIds parts_{};
  TermId id_ = kNoTerm;  ///< until an occurrence needs it
  bool is_edge_ = false;
  bool has_row_ = false;  ///< of a table
  bool has_reified_row_ = false;
  std::optional<Occurrence> lone_bare_edge_;
};

void sort_occurrences(std::span<const Segment> segments, std::size_t depth, std::uint64_t most,
                      Runs& runs, Job& job) {
  // The last quarter of the memory is for a segment's ids.
  SortBuffer buffer(job.memory() / 4 * 3, most);
  const auto write_run = [&] {
    for (const std::size_t column : {2, 1, 0}) {  // the occurrences are in order already
      job.cancellation().check();
      buffer.sort_by(column);
    }
    runs.add(buffer.tuples(), {0, 1, 2, 3});
    job.advance(buffer.tuples().size());
    buffer.clear();
  };
  for (std::size_t number = 0; number < segments.size(); ++number) {
    const Segment& segment = segments[number];
    if (segment.triple_depth < depth) continue;
    const SegmentIds ids(segment, job);
    SpillReader in(segment.triples, job.buffer_size());
    for (std::uint32_t place = 0; place < segment.triple_count; ++place) {
      const auto triple = in.read_value<LocalTriple>();
      if (triple.depth != depth) continue;
      if (buffer.room() == 0) write_run();
      const auto [s, p, o] = triple.parts;
      buffer.push({ids[s], ids[p], ids[o], Occurrence{number, place, triple.use}.pack()});
    }
  }
  write_run();
}

}  // namespace

NumberedTriples number_triples(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index,
                               Job& job) {
  std::uint64_t count = 0;
  std::size_t deepest = 0;
  for (const Segment& segment : segments) {
    count += segment.triple_count;
    deepest = std::max(deepest, segment.triple_depth);
  }
  std::int64_t statements = 0;
  SpillWriter old_edges(job.new_spill_file(), job.buffer_size());
  for (std::size_t depth = 1; depth <= deepest; ++depth) {
    Runs occurrences(job);
    sort_occurrences(segments, depth, count, occurrences, job);
    Round round(segments, bulk, index, old_edges, job);
    occurrences.drain(job.memory() / 2, [&](std::span<const Tuple> tuples) {
      for (const Tuple& tuple : tuples) round.add(tuple);
      job.advance(tuples.size());
    });
    statements += round.finish();
  }
  for (Segment& segment : segments) segment.triples = segment.roles = {};  // frees their file
  return {statements, old_edges.finish()};
}

}  // namespace pathfinder::loader
