#include "loader/bulk/runs.hpp"

#include <utility>

#include "loader/bulk/merge.hpp"

// In a run, a tuple starts with one number: its first difference from the tuple before, and in the
// two low bits the column of that. The later columns follow whole.

namespace pathfinder::loader {
namespace {

using rdf_store::TermId;
using rdf_store::Tuple;

static_assert(bits_of(rdf_store::boolean_id(true)) >> 62 == 0, "the greatest id leaves two bits");

constexpr std::size_t kLast = 3;
constexpr std::size_t kTuplesPerCall = 2048;

void write_tuple(const Tuple& tuple, const Tuple& before, SpillWriter& out) {
  std::size_t column = 0;
  while (column < kLast && tuple[column] == before[column]) ++column;
  out.write_number((bits_of(tuple[column]) - bits_of(before[column])) << 2 | column);
  while (++column <= kLast) out.write_number(bits_of(tuple[column]));
}

class RunCursor {
 public:
  RunCursor(Spill run, std::size_t buffer_size) : in_(std::move(run), buffer_size) {}

  bool advance() {
    if (in_.at_end()) return false;
    const std::uint64_t head = in_.read_number();
    std::size_t column = head & 3;
    tuple_[column] = TermId{bits_of(tuple_[column]) + (head >> 2)};
    while (++column <= kLast) tuple_[column] = TermId{in_.read_number()};
    return true;
  }

  [[nodiscard]] const Tuple& tuple() const noexcept { return tuple_; }

  bool operator<(const RunCursor& other) const noexcept {
    std::size_t column = 0;
    while (column < kLast && tuple_[column] == other.tuple_[column]) ++column;
    return tuple_[column] < other.tuple_[column];
  }

 private:
  Tuple tuple_ = {};
  SpillReader in_;
};

}  // namespace

void Runs::Writer::add(const Tuple& tuple) {
  write_tuple(tuple, last_, out_);
  last_ = tuple;
  ++size_;
}

void Runs::Writer::finish() {
  if (size_ == 0) return;
  Spill run = out_.finish();
  const std::lock_guard lock(runs_.mutex_);
  runs_.runs_.push_back(std::move(run));
  runs_.size_ += size_;
}

void Runs::add(std::span<const Tuple> tuples, const Columns& columns) {
  Writer run(*this);
  for (const Tuple& each : tuples) {
    run.add({each[columns[0]], each[columns[1]], each[columns[2]], each[columns[3]]});
  }
  run.finish();
}

void Runs::drain(std::size_t memory, const std::function<void(std::span<const Tuple>)>& consume) {
  file_.reset();
  std::vector<RunCursor> cursors;
  cursors.reserve(runs_.size());
  for (Spill& run : runs_) {
    cursors.emplace_back(std::move(run), spill_buffer_size(memory, runs_.size()));
  }
  std::vector<Tuple> merged;
  merge(cursors, [&](const RunCursor& least) {
    merged.push_back(least.tuple());
    if (merged.size() < kTuplesPerCall) return;
    consume(merged);
    merged.clear();
  });
  if (!merged.empty()) consume(merged);
}

}  // namespace pathfinder::loader
