#include "loader/bulk/chunk_queue.hpp"

namespace pathfinder::loader {

void ChunkOutcome::throw_any_error(std::string_view document, std::size_t lines_before) {
  if (last_fault) {
    last_fault->follow(lines_before);
    throw last_fault->error(document);
  }
  if (failure) std::rethrow_exception(failure);
}

void ChunkQueue::work(const std::function<void(std::string_view, ChunkOutcome&)>& parse,
                      const std::function<void(ChunkOutcome&)>& finish) {
  std::string chunk;
  while (true) {
    ChunkOutcome outcome;
    std::unique_lock reading(reading_);
    if (ended_) return;
    const std::size_t ticket = tickets_++;
    try {
      ended_ = true;  // stays so if reading throws
      ended_ = !source_(chunk);
      reading.unlock();
      parse(chunk, outcome);
    } catch (...) {
      outcome.failure = std::current_exception();
      if (reading.owns_lock()) reading.unlock();
    }
    std::unique_lock finishing(finishing_);
    turn_changed_.wait(finishing, [&] { return turn_ == ticket || broken_; });
    if (broken_) return;
    turn_changed_.notify_all();  // they wake when the lock is free, however the work ends
    broken_ = true;
    finish(outcome);
    broken_ = false;
    ++turn_;
  }
}

}  // namespace pathfinder::loader
