#include "query/exec/parallel/morsel_queue.hpp"

#include <chrono>
#include <cstddef>
#include <exception>
#include <mutex>
#include <utility>

namespace pathfinder::query::exec {
namespace {

constexpr std::size_t kMostMorsels = 1024;
/// To wake a thread costs about what a chunk does, so the reader is woken for several.
constexpr std::size_t kChunksPerWake = 16;
constexpr std::chrono::milliseconds kLongestWait{2};

}  // namespace

bool MorselQueue::is_full() const noexcept {
  return bytes_ > most_bytes_ || morsels_.size() > kMostMorsels;
}

bool MorselQueue::is_welcome(const Morsel& morsel) const noexcept {
  return !is_full() || (&morsel == &morsels_.front() && morsel.output_.empty());
}

bool MorselQueue::can_claim() const noexcept {
  return !source_is_busy_ && !source_has_ended_ && !is_closed_ && !is_full();
}

MorselQueue::Morsel* MorselQueue::take_turn() {
  if (!can_claim()) return nullptr;
  Morsel& morsel = morsels_.emplace_back();
  source_is_busy_ = true;
  return &morsel;
}

MorselQueue::Morsel* MorselQueue::try_claim() {
  const std::lock_guard lock(mutex_);
  return take_turn();
}

MorselQueue::Morsel* MorselQueue::claim() {
  std::unique_lock lock(mutex_);
  for_workers_.wait(lock, [this] { return can_claim() || source_has_ended_ || is_closed_; });
  return take_turn();
}

void MorselQueue::release_source(bool has_ended) {
  {
    const std::lock_guard lock(mutex_);
    source_is_busy_ = false;
    source_has_ended_ = has_ended;
  }
  for_workers_.notify_all();
  for_reader_.notify_one();
}

bool MorselQueue::has_room(const Morsel& morsel) const {
  const std::lock_guard lock(mutex_);
  return is_welcome(morsel);
}

bool MorselQueue::await_room(const Morsel& morsel) {
  std::unique_lock lock(mutex_);
  if (!is_welcome(morsel)) for_reader_.notify_one();
  for_workers_.wait(lock, [&] { return is_welcome(morsel) || is_closed_; });
  return !is_closed_;
}

void MorselQueue::add(Morsel& morsel, Chunk chunk) {
  const std::size_t bytes = chunk->bytes();
  const std::lock_guard lock(mutex_);
  morsel.output_.push_back(std::move(chunk));
  bytes_ += bytes;
  if (morsel.output_.size() == kChunksPerWake) for_reader_.notify_one();
}

void MorselQueue::finish(Morsel& morsel, std::exception_ptr error) {
  {
    const std::lock_guard lock(mutex_);
    morsel.is_finished_ = true;
    morsel.error_ = std::move(error);
  }
  for_reader_.notify_one();
}

MorselQueue::Front MorselQueue::pop() {
  const std::lock_guard lock(mutex_);
  while (!morsels_.empty()) {
    Morsel& first = morsels_.front();
    if (!first.output_.empty()) {
      Chunk chunk = std::move(first.output_.front());
      first.output_.pop_front();
      bytes_ -= chunk->bytes();
      return {std::move(chunk)};
    }
    // Workers that found the queue full go on when a whole morsel has left it, or is awaited.
    for_workers_.notify_all();
    if (!first.is_finished_) return {.morsel = &first};
    if (first.error_) std::rethrow_exception(first.error_);
    morsels_.pop_front();
  }
  return {.has_ended = source_has_ended_};
}

void MorselQueue::await_front() {
  std::unique_lock lock(mutex_);
  const bool is_ready =
      morsels_.empty() || !morsels_.front().output_.empty() || morsels_.front().is_finished_;
  if (!is_ready) for_reader_.wait_for(lock, kLongestWait);
}

void MorselQueue::close() {
  {
    const std::lock_guard lock(mutex_);
    is_closed_ = true;
  }
  for_workers_.notify_all();
}

}  // namespace pathfinder::query::exec
