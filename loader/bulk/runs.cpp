#include "loader/bulk/runs.hpp"

#include <algorithm>
#include <utility>

#include "loader/bulk/merge.hpp"
#include "rdf_store/format.hpp"
#include "support/check.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::TermId;
using rdf_store::Tuple;

static_assert(bits_of(rdf_store::boolean_id(true)) >> 62 == 0, "the greatest id leaves two bits");

constexpr std::size_t kTuplesPerCall = 512;

/// Where a packed pair has its second number: a column in which ids of several classes cost little.
constexpr std::size_t kSecondOfPair = 2;

}  // namespace

class Runs::Cursor {
 public:
  Cursor(Run run, std::size_t buffer_size)
      : pattern_(run.pattern),
        pair_columns_(run.pair_columns),
        in_(std::move(run.spill), buffer_size) {}

  bool advance() {
    if (tuple_ == last_) return read_block();
    ++tuple_;
    return true;
  }

  [[nodiscard]] const Tuple& tuple() const noexcept { return *tuple_; }

  bool operator<(const Cursor& other) const noexcept {
    return rdf_store::is_before(*tuple_, *other.tuple_);
  }

 private:
  bool read_block() {
    if (in_.at_end()) return false;
    rdf_store::TupleBuffer decoded;
    const std::span tuples(decoded.data(), rdf_store::decode_tuples(in_.read_text(), decoded));
    if (pair_columns_) {
      const auto [first, second] = *pair_columns_;
      block_.resize(tuples.size(), pattern_);
      for (std::size_t i = 0; i < tuples.size(); ++i) {
        block_[i][first] = tuples[i][0];
        block_[i][second] = tuples[i][kSecondOfPair];
      }
    } else {
      block_.assign(tuples.begin(), tuples.end());
    }
    tuple_ = &block_.front();
    last_ = &block_.back();
    return true;
  }

  const Tuple* tuple_ = nullptr;
  const Tuple* last_ = nullptr;
  std::vector<Tuple> block_;
  Tuple pattern_;
  std::optional<std::array<std::size_t, 2>> pair_columns_;
  SpillReader in_;
};

// A merge holds a block of each run, and less memory makes more runs.
Runs::Writer::Writer(Runs& runs)
    : runs_(runs),
      out_(runs.file_, runs.job_.buffer_size()),
      block_size_(std::clamp<std::size_t>(runs.job_.memory() / support::kMebibyte, 16,
                                          rdf_store::kBlockTuples)) {}

void Runs::Writer::finish() {
  Spill spill = close();
  runs_.add({.spill = std::move(spill)}, size_);
}

void Runs::Writer::write_block() {
  rdf_store::encode_tuples({block_.data(), held_}, rdf_store::kFormatVersion, bytes_);
  out_.write_text(bytes_);
  size_ += std::exchange(held_, 0);
}

Spill Runs::Writer::close() {
  if (held_ > 0) write_block();
  return out_.finish();
}

void Runs::add(std::span<const Tuple> tuples, const Columns& columns) {
  Writer run(*this);
  for (const Tuple& each : tuples) {
    run.add({each[columns[0]], each[columns[1]], each[columns[2]], each[columns[3]]});
  }
  run.finish();
}

Runs::PairRun Runs::write_pairs(std::span<const Pair> pairs, std::size_t first) {
  static_assert(kSecondOfPair == 2);
  Writer run(*this);
  for (const Pair& pair : pairs) run.add({pair[first], TermId{}, pair[1 - first], TermId{}});
  Spill spill = run.close();
  return {std::move(spill), run.size_};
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
  std::array<Tuple, kTuplesPerCall> merged;
  std::size_t size = 0;
  merge(cursors, [&](const Cursor& least) {
    merged[size++] = least.tuple();
    if (size == merged.size()) consume({merged.data(), std::exchange(size, 0)});
  });
  if (size > 0) consume({merged.data(), size});
}

}  // namespace pathfinder::loader
