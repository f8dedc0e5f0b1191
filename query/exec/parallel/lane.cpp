#include "query/exec/parallel/lane.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <exception>
#include <memory>
#include <utility>

#include "query/exec/builder.hpp"

namespace pathfinder::query::exec {
namespace {

// A morsel is sized to take about so long: long enough to pay for handing it over, and short enough
// for the threads to end together. It starts as one row, since that may be a whole search.
constexpr std::chrono::microseconds kShortMorsel{500};
constexpr std::chrono::microseconds kLongMorsel{4000};
constexpr std::size_t kMostMorselRows = 16 * kMostBatchRows;

}  // namespace

Lane::Lane(SharedSource source, ThreadContext& context)
    : source_(source), context_(context), body_(build(source.step.body, context)) {}

Chunk Lane::make_chunk(const plan::Pipeline& made_by, std::size_t rows) const {
  auto chunk = std::make_unique<BatchBuffer>(made_by.steps.back().columns, context_.width(),
                                             context_.terms, context_.budget);
  chunk->reset(rows);
  return chunk;
}

void Lane::read_source() {
  const std::size_t asked = std::min(context_.least_morsel_rows, kMostMorselRows);
  for (std::size_t left = std::max(morsel_rows_, asked); left > 0;) {
    const Batch batch = source_.rows.next(left);
    if (batch.empty()) return source_.queue.release_source(true);
    if (input_.empty() || input_.back()->room() < batch.size()) {
      input_.push_back(make_chunk(source_.step.source, std::min(left, kMostBatchRows)));
    }
    input_.back()->keep(batch);
    left -= batch.size();
  }
  source_.queue.release_source(false);
}

void Lane::open(MorselQueue::Morsel& morsel) {
  PATHFINDER_CHECK(morsel_ == nullptr);
  morsel_ = &morsel;
  opened_ = std::chrono::steady_clock::now();
  input_.clear();
  started_ = 0;
  // After an error the turn never ends, so that nobody reads a broken source.
  read_source();
}

Batch Lane::next(std::size_t wanted) {
  PATHFINDER_CHECK(morsel_ != nullptr);
  Batch batch = started_ > 0 ? body_->next(wanted) : Batch();
  while (batch.empty() && started_ < input_.size()) {
    body_->start(input_[started_++]->rows());
    batch = body_->next(wanted);
  }
  if (batch.empty()) finish();
  return batch;
}

void Lane::work_ahead() {
  const Batch batch = next(Operator::kAll);
  if (batch.empty()) return;
  Chunk chunk = make_chunk(source_.step.body, batch.size());
  chunk->keep(batch);
  source_.queue.add(*morsel_, std::move(chunk));
}

void Lane::finish() {
  source_.queue.finish(*std::exchange(morsel_, nullptr));
  has_finished_any_ = true;
  const auto took = std::chrono::steady_clock::now() - opened_;
  if (took < kShortMorsel) morsel_rows_ = std::min(4 * morsel_rows_, kMostMorselRows);
  if (took > kLongMorsel) morsel_rows_ = (morsel_rows_ + 1) / 2;
}

void Lane::fail(std::exception_ptr error) {
  if (morsel_ != nullptr) source_.queue.finish(*std::exchange(morsel_, nullptr), std::move(error));
}

}  // namespace pathfinder::query::exec
