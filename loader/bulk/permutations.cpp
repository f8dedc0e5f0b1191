#include "loader/bulk/permutations.hpp"

#include <algorithm>
#include <atomic>
#include <optional>
#include <utility>

#include "loader/bulk/segment_ids.hpp"
#include "loader/bulk/sort_buffer.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Permutation;
using rdf_store::TermId;

enum Column : std::size_t { kSubject, kPredicate, kObject, kGraph };

/// Sorting is bound by the memory bus, and each further sorter shortens the runs.
constexpr std::size_t kMaxSorters = 4;
constexpr std::uint64_t kQuadsWorthAThread = 100'000;
constexpr std::size_t kPermutationCount = rdf_store::kPermutations.size();

/// Quads that are sorted at once.
struct Slice {
  std::optional<QuadContext> context;  ///< of a group, whose quads are sorted as pairs
  const QuadStream* quads;
  std::uint64_t first;
  std::uint64_t count;
};

/// A stable sort by one column puts that column in front of the order that the quads have, so
/// each permutation but the first costs a fraction of a whole sort.
void write_runs(SortBuffer& quads, std::deque<Runs>& runs, Job& job, std::uint64_t progress) {
  const auto write = [&](Permutation permutation, std::initializer_list<Column> sorts) {
    for (const Column column : sorts) {
      job.cancellation().check();
      quads.sort_by(column);
    }
    runs[static_cast<std::size_t>(permutation)].add(quads.tuples(), columns_of(permutation));
    job.advance(progress);
  };
  write(Permutation::kOps, {kGraph, kSubject, kPredicate, kObject});
  write(Permutation::kPos, {kPredicate});
  write(Permutation::kSpo, {kSubject});
  write(Permutation::kOsp, {kObject});
  quads.erase_where(kGraph, rdf_store::kDefaultGraph);
  write(Permutation::kGspo, {kPredicate, kSubject, kGraph});
}

/// Makes the runs of one segment.
class SegmentSorter {
 public:
  SegmentSorter(const Segment& segment, std::deque<Runs>& runs, Job& job)
      : runs_(runs),
        job_(job),
        ids_(segment, job),
        sorters_(std::min<std::uint64_t>(
            {job.threads(), kMaxSorters, 1 + segment.quad_count / kQuadsWorthAThread})),
        // The last quarter of the memory is for the ids.
        memory_(job.memory() / 4 * 3 / sorters_),
        fair_share_(segment.quad_count / sorters_ + 1) {
    for (const QuadGroups::Group& group : segment.quads.groups) {
      cut(group.context, group.quads, PairBuffer::capacity(memory_));
    }
    cut(std::nullopt, segment.quads.rest, SortBuffer::capacity(memory_));
    std::stable_sort(slices_.begin(), slices_.end(),
                     [](const Slice& a, const Slice& b) { return a.count > b.count; });
  }

  void run() {
    std::atomic<std::size_t> next = 0;
    job_.run_tasks(sorters_, [&](std::size_t) {
      for (std::size_t i = 0; (i = next++) < slices_.size();) {
        slices_[i].context ? sort_pairs(slices_[i]) : sort_quads(slices_[i]);
      }
    });
  }

 private:
  /// A stream stays whole, which spares its merge, unless it is too much for one sorter.
  void cut(const std::optional<QuadContext>& context, const QuadStream& stream,
           std::size_t capacity) {
    const std::uint64_t count = stream.size();
    const bool stays_whole = count <= std::min<std::uint64_t>(capacity, fair_share_);
    const std::uint64_t parts = stays_whole ? 1 : (count / (capacity * sorters_) + 1) * sorters_;
    const std::uint64_t most = (count + parts - 1) / parts;
    for (std::uint64_t first = 0; first < count; first += most) {
      slices_.push_back({context, &stream, first, std::min(most, count - first)});
    }
  }

  /// Calls `visit` with the ids of the subject and the object of each quad that stays.
  template <typename Visit>
  void for_each_quad(const Slice& slice, const Visit& visit) const {
    QuadStream::Reader in(*slice.quads, slice.first, slice.count, job_.buffer_size());
    for (auto quads = in.next(); !quads.empty(); quads = in.next()) {
      for (const SpilledQuad& quad : quads) {
        const TermId subject = ids_[quad.subject];
        if (subject == rdf_store::kNoTerm) continue;
        visit(subject,
              quad.has_value() ? TermId{quad.object} : ids_[static_cast<LocalId>(quad.object)],
              quad.context);
      }
    }
  }

  Runs& runs_of(Permutation permutation) { return runs_[static_cast<std::size_t>(permutation)]; }

  /// With one predicate and graph, every permutation is in the order of subjects or of objects.
  void sort_pairs(const Slice& slice) {
    PairBuffer pairs(memory_, slice.count);
    for_each_quad(slice, [&pairs](TermId subject, TermId object, const QuadContext&) {
      pairs.push({subject, object});
    });
    const rdf_store::Quad context = {.predicate = ids_[slice.context->predicate],
                                     .graph = ids_[slice.context->graph]};
    const auto write = [&](std::size_t first, std::initializer_list<Permutation> permutations) {
      const Runs::PairRun run = runs_of(*permutations.begin()).write_pairs(pairs.tuples(), first);
      for (const Permutation order : permutations) {
        const bool is_wanted =
            order != Permutation::kGspo || context.graph != rdf_store::kDefaultGraph;
        if (is_wanted) runs_of(order).add(run, to_tuple(context, order), free_columns(order));
        job_.advance(slice.count);
      }
    };
    pairs.sort_by(0);
    // As a rule a subject has one value of a property, and then this saves a sort.
    const bool is_in_order = std::is_sorted(pairs.tuples().begin(), pairs.tuples().end());
    if (is_in_order) write(0, {Permutation::kSpo, Permutation::kGspo});
    job_.cancellation().check();
    pairs.sort_by(1);
    write(1, {Permutation::kOps, Permutation::kPos, Permutation::kOsp});
    if (is_in_order) return;
    pairs.sort_by(0);
    write(0, {Permutation::kSpo, Permutation::kGspo});
  }

  /// Where a permutation has the subject and the object, the earlier column first.
  static std::array<std::size_t, 2> free_columns(Permutation permutation) {
    const auto columns = columns_of(permutation);
    const auto place = [&columns](Column column) -> std::size_t {
      return std::find(columns.begin(), columns.end(), column) - columns.begin();
    };
    return {std::min(place(kSubject), place(kObject)), std::max(place(kSubject), place(kObject))};
  }

  void sort_quads(const Slice& slice) {
    SortBuffer quads(memory_, slice.count);
    for_each_quad(slice, [&](TermId subject, TermId object, const QuadContext& context) {
      quads.push({subject, ids_[context.predicate], object, ids_[context.graph]});
    });
    write_runs(quads, runs_, job_, slice.count);
  }

  std::deque<Runs>& runs_;
  Job& job_;
  SegmentIds ids_;
  std::size_t sorters_;
  std::size_t memory_;  ///< of each sorter
  std::uint64_t fair_share_;
  std::vector<Slice> slices_;
};

}  // namespace

std::deque<Runs> sort_permutations(std::vector<Segment> segments, Job& job) {
  std::uint64_t count = 0;
  for (const Segment& segment : segments) count += segment.quad_count;
  job.start_phase(LoadProgress::Phase::kSorting, count * kPermutationCount);

  std::deque<Runs> runs;
  while (runs.size() < kPermutationCount) runs.emplace_back(job);
  for (Segment& segment : segments) {
    SegmentSorter(segment, runs, job).run();
    segment = {};  // frees its disk space
  }
  return runs;
}

void add_to_permutations(const Spill& quads, std::deque<Runs>& runs, Job& job) {
  if (quads.size() == 0) return;
  SortBuffer buffer(job.memory() / 4 * 3, quads.size() / sizeof(rdf_store::Quad));
  for (SpillReader in(quads, job.buffer_size()); !in.at_end(); buffer.clear()) {
    while (!in.at_end() && buffer.room() > 0)
      buffer.push(to_tuple(in.read_value<rdf_store::Quad>(), Permutation::kSpo));
    write_runs(buffer, runs, job, 0);
  }
}

}  // namespace pathfinder::loader
