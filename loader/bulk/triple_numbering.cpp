#include "loader/bulk/triple_numbering.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "loader/bulk/segment_ids.hpp"
#include "loader/bulk/sort_buffer.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::kNoTerm;
using rdf_store::TermId;
using rdf_store::TripleIds;
using rdf_store::Tuple;
using Use = LocalTriple::Use;

/// Where a triple term occurs, and how. It is sorted as the fourth column, after the parts.
struct Occurrence {
  static constexpr int kUseBits = 2;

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

/// The triple terms of the store, and their reifiers in the load's graph.
class StoredTriples {
 public:
  StoredTriples(const rdf_store::Snapshot& base, const std::string& graph)
      : terms_(base),
        quads_(base, rdf_store::Permutation::kOps, graph_set(graph)),
        reifies_(terms_.find(rdf_store::iri_text(rdf_store::vocabulary::kRdfReifies))) {}

  std::optional<TermId> find(const TripleIds& parts) { return terms_.find_triple(parts); }

  bool has_reifier(const TripleIds& parts) {
    const std::optional<TermId> triple = reifies_ ? find(parts) : std::nullopt;
    if (!triple) return false;
    quads_.seek({*triple, *reifies_});
    return !quads_.next().empty();
  }

 private:
  rdf_store::GraphSet graph_set(const std::string& graph) {
    const std::optional<TermId> id =
        graph.empty() ? rdf_store::kDefaultGraph : terms_.find(rdf_store::iri_text(graph));
    return id ? rdf_store::GraphSet::of({*id}) : rdf_store::GraphSet::of({});
  }

  rdf_store::TermReader terms_;
  rdf_store::QuadCursor quads_;
  std::optional<TermId> reifies_;
};

/// Numbers the triple terms of one depth, given their occurrences in order.
class Round {
 public:
  Round(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index, Job& job)
      : segments_(segments), bulk_(bulk), index_(index), stored_(bulk.base(), job.options().graph) {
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
    if (!std::exchange(is_edge_, true) && occurrence.use == Use::kBareEdge) {
      lone_bare_edge_ = occurrence;
      return;
    }
    if (lone_bare_edge_) answer(*std::exchange(lone_bare_edge_, std::nullopt));
    answer(occurrence);
  }

  /// Returns how many bare edges got a reifier.
  std::uint64_t finish() {
    end_triple();
    index_.finish();
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      segments_[i].triple_ids.push_back(results_[i].finish());
    }
    return reified_bare_edges_;
  }

 private:
  void end_triple() {
    if (lone_bare_edge_ && stored_.has_reifier(parts_)) answer(*lone_bare_edge_);
    lone_bare_edge_.reset();
    is_edge_ = false;
    id_ = kNoTerm;
  }

  void answer(const Occurrence& occurrence) {
    if (id_ == kNoTerm) id_ = find_or_add();
    const bool is_bare = occurrence.use == Use::kBareEdge;
    reified_bare_edges_ += is_bare ? 1 : 0;
    const TermId reifier =
        is_bare || occurrence.use == Use::kEdge ? bulk_.add_term(Batch::kFreshBlank) : kNoTerm;
    results_[occurrence.segment].write_value(PlacedTriple{occurrence.place, {id_, reifier}});
  }

  TermId find_or_add() {
    if (const std::optional<TermId> stored = stored_.find(parts_)) return *stored;
    const TermId id = bulk_.add_triple_term(parts_);
    index_.add({parts_[0], parts_[1], parts_[2], id});
    return id;
  }

  std::span<Segment> segments_;
  rdf_store::BulkLoad& bulk_;
  Runs::Writer index_;
  StoredTriples stored_;
  std::vector<SpillWriter> results_;  ///< for each segment
  std::uint64_t reified_bare_edges_ = 0;

  // The triple in hand.
  TripleIds parts_{};
  TermId id_ = kNoTerm;  ///< until an occurrence needs it
  bool is_edge_ = false;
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

std::uint64_t number_triples(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index,
                             Job& job) {
  std::uint64_t count = 0;
  std::size_t deepest = 0;
  for (const Segment& segment : segments) {
    count += segment.triple_count;
    deepest = std::max(deepest, segment.triple_depth);
  }
  std::uint64_t reified_bare_edges = 0;
  for (std::size_t depth = 1; depth <= deepest; ++depth) {
    Runs occurrences(job);
    sort_occurrences(segments, depth, count, occurrences, job);
    Round round(segments, bulk, index, job);
    occurrences.drain(job.memory() / 2, [&](std::span<const Tuple> tuples) {
      for (const Tuple& tuple : tuples) round.add(tuple);
      job.advance(tuples.size());
    });
    reified_bare_edges += round.finish();
  }
  for (Segment& segment : segments) segment.triples = segment.roles = {};  // frees their file
  return reified_bare_edges;
}

}  // namespace pathfinder::loader
