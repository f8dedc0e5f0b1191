#include "loader/bulk/permutations.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "loader/bulk/segment_ids.hpp"
#include "loader/bulk/sort_buffer.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Permutation;
using rdf_store::TermId;

enum Column : std::size_t { kSubject, kPredicate, kObject, kGraph };

constexpr std::size_t kQuadsPerRead = 4096;
/// Sorting is bound by the memory bus, and each further sorter shortens the runs.
constexpr std::size_t kMaxSorters = 4;
constexpr std::uint64_t kQuadsWorthAThread = 100'000;

/// The quads of all segments, with the store's ids. Thread-safe.
class QuadSource {
 public:
  QuadSource(std::vector<Segment> segments, const Job& job)
      : segments_(std::move(segments)), job_(job) {}

  /// Refills `buffer`, and returns false if nothing was left.
  bool fill(SortBuffer& buffer) {
    const std::lock_guard lock(mutex_);
    buffer.clear();
    std::vector<LocalQuad> quads;
    while (buffer.room() > 0 && (left_ > 0 || open_next_segment())) {
      quads.resize(std::min<std::uint64_t>({left_, buffer.room(), kQuadsPerRead}));
      quads_->read_array(std::span(quads));
      left_ -= quads.size();
      const SegmentIds& ids = *ids_;
      for (const auto& [s, p, o, g] : quads) {
        const TermId object =
            kind_of(o) == LocalKind::kValue ? values_->read_value<TermId>() : ids[o];
        if (ids[s] != rdf_store::kNoTerm) buffer.push({ids[s], ids[p], object, ids[g]});
      }
    }
    return !buffer.tuples().empty();
  }

 private:
  bool open_next_segment() {
    if (next_ == segments_.size()) return false;
    Segment segment = std::move(segments_[next_++]);
    ids_.emplace(segment, job_);
    values_.emplace(std::move(segment.values), job_.buffer_size());
    quads_.emplace(std::move(segment.quads), job_.buffer_size());
    left_ = segment.quad_count;
    return true;
  }

  std::vector<Segment> segments_;
  const Job& job_;
  std::mutex mutex_;
  std::size_t next_ = 0;
  std::optional<SegmentIds> ids_;
  std::optional<SpillReader> values_;
  std::optional<SpillReader> quads_;
  std::uint64_t left_ = 0;
};

/// A stable sort by one column puts that column in front of the order that the quads have, so each
/// permutation but the first costs a fraction of a whole sort.
void write_runs(SortBuffer& quads, std::deque<Runs>& runs, Job& job) {
  const std::size_t count = quads.tuples().size();
  const auto write = [&](Permutation permutation, std::initializer_list<Column> sorts) {
    for (const Column column : sorts) {
      job.cancellation().check();
      quads.sort_by(column);
    }
    runs[static_cast<std::size_t>(permutation)].add(quads.tuples(), columns_of(permutation));
    job.advance(count);
  };
  write(Permutation::kOps, {kGraph, kSubject, kPredicate, kObject});
  write(Permutation::kPos, {kPredicate});
  write(Permutation::kSpo, {kSubject});
  write(Permutation::kOsp, {kObject});
  quads.erase_where(kGraph, rdf_store::kDefaultGraph);
  write(Permutation::kGspo, {kPredicate, kSubject, kGraph});
}

}  // namespace

std::deque<Runs> sort_permutations(std::vector<Segment> segments, Job& job) {
  std::uint64_t count = 0;
  for (const Segment& segment : segments) count += segment.quad_count;
  job.start_phase(LoadProgress::Phase::kSorting, count * rdf_store::kPermutations.size());

  std::deque<Runs> runs;
  while (runs.size() < rdf_store::kPermutations.size()) runs.emplace_back(job);
  QuadSource source(std::move(segments), job);
  const std::size_t sorters =
      std::min<std::uint64_t>({job.threads(), kMaxSorters, 1 + count / kQuadsWorthAThread});
  job.run_tasks(sorters, [&](std::size_t) {
    // The last quarter of the memory is for a segment's ids.
    SortBuffer quads(job.memory() / 4 * 3 / sorters, count / sorters + 1);
    while (source.fill(quads)) write_runs(quads, runs, job);
  });
  return runs;
}

}  // namespace pathfinder::loader
