#include "loader/bulk/runs.hpp"

#include <utility>

#include "loader/bulk/merge.hpp"
#include "support/check.hpp"

// In a run, a tuple starts with one number: its first difference from the tuple before, and in the
// two low bits the column of that. The later columns follow whole. A pair is the rise of its first
// number, and the bits in which its second differs from the one before.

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

}  // namespace

class Runs::Cursor {
 public:
  Cursor(Run run, std::size_t buffer_size)
      : tuple_(run.pattern),
        pair_columns_(run.pair_columns),
        in_(std::move(run.spill), buffer_size) {}

  bool advance() {
    if (in_.at_end()) return false;
    const std::uint64_t head = in_.read_number();
    if (pair_columns_) {
      const auto [first, second] = *pair_columns_;
      tuple_[first] = TermId{bits_of(tuple_[first]) + head};
      tuple_[second] = TermId{bits_of(tuple_[second]) ^ in_.read_number()};
      return true;
    }
    std::size_t column = head & 3;
    tuple_[column] = TermId{bits_of(tuple_[column]) + (head >> 2)};
    while (++column <= kLast) tuple_[column] = TermId{in_.read_number()};
    return true;
  }

  [[nodiscard]] const Tuple& tuple() const noexcept { return tuple_; }

  bool operator<(const Cursor& other) const noexcept {
    std::size_t column = 0;
    while (column < kLast && tuple_[column] == other.tuple_[column]) ++column;
    return tuple_[column] < other.tuple_[column];
  }

 private:
  Tuple tuple_;
  std::optional<std::array<std::size_t, 2>> pair_columns_;
  SpillReader in_;
};

void Runs::Writer::add(const Tuple& tuple) {
  write_tuple(tuple, last_, out_);
  last_ = tuple;
  ++size_;
}

void Runs::Writer::finish() { runs_.add({.spill = out_.finish()}, size_); }

void Runs::add(std::span<const Tuple> tuples, const Columns& columns) {
  Writer run(*this);
  for (const Tuple& each : tuples) {
    run.add({each[columns[0]], each[columns[1]], each[columns[2]], each[columns[3]]});
  }
  run.finish();
}

Runs::PairRun Runs::write_pairs(std::span<const Pair> pairs, std::size_t first) const {
  SpillWriter out(file_, job_.buffer_size());
  const std::size_t second = 1 - first;
  const Pair zeros = {};
  const Pair* before = &zeros;
  for (const Pair& pair : pairs) {
    out.write_number(bits_of(pair[first]) - bits_of((*before)[first]));
    out.write_number(bits_of(pair[second]) ^ bits_of((*before)[second]));
    before = &pair;
  }
  return {out.finish(), pairs.size()};
}

void Runs::add(const PairRun& run, const Tuple& pattern, std::array<std::size_t, 2> columns) {
  PATHFINDER_CHECK(pattern[columns[0]] == TermId{} && pattern[columns[1]] == TermId{});
  add({run.pairs, pattern, columns}, run.size);
}

void Runs::add(Run run, std::uint64_t size) {
  if (size == 0) return;
  const std::lock_guard lock(mutex_);
  runs_.push_back(std::move(run));
  size_ += size;
}

void Runs::drain(std::size_t memory, const std::function<void(std::span<const Tuple>)>& consume) {
  file_.reset();
  std::vector<Cursor> cursors;
  cursors.reserve(runs_.size());
  for (Run& run : runs_) {
    cursors.emplace_back(std::move(run), spill_buffer_size(memory, runs_.size()));
  }
  std::vector<Tuple> merged;
  merge(cursors, [&](const Cursor& least) {
    merged.push_back(least.tuple());
    if (merged.size() < kTuplesPerCall) return;
    consume(merged);
    merged.clear();
  });
  if (!merged.empty()) consume(merged);
}

}  // namespace pathfinder::loader
