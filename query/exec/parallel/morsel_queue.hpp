#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>

#include "query/values/batch_buffer.hpp"

namespace pathfinder::query::exec {

/// Rows that pass from one thread to another, with their own copies of any loose terms.
using Chunk = std::unique_ptr<BatchBuffer>;

/// Holds what threads make of the *morsels* of a source, until one reader takes it in the source's
/// order. It also says whose turn it is to read the source. Thread-safe.
class MorselQueue {
 public:
  /// Its thread may refer to it until it calls `finish`.
  class Morsel {
    friend class MorselQueue;
    std::deque<Chunk> output_;
    std::exception_ptr error_;
    bool is_finished_ = false;
  };

  /// Threads stop working ahead while it holds more than `most_bytes`.
  explicit MorselQueue(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  // For a thread that works on morsels.

  /// The next morsel, and the turn to read its rows from the source. Null if the source is being
  /// read or has ended, or the queue is full.
  Morsel* try_claim();
  /// Waits for that. Null if the source has ended or the queue is closed.
  Morsel* claim();
  /// Ends the turn.
  void release_source(bool has_ended);

  /// Whether more output for the morsel is welcome now. It always is if the reader waits for it.
  [[nodiscard]] bool has_room(const Morsel& morsel) const;
  /// Waits for that. False if the queue is closed.
  bool await_room(const Morsel& morsel);
  void add(Morsel& morsel, Chunk chunk);
  void finish(Morsel& morsel, std::exception_ptr error = {});

  // For the reader.

  struct Front {
    Chunk chunk;                     ///< the next output, if it is ready
    const Morsel* morsel = nullptr;  ///< else the one that it will come from, if that is claimed
    bool has_ended = false;
  };
  /// Throws the error of a morsel once it has given all that came before.
  Front pop();
  /// Returns once there is something to pop, or after a few milliseconds.
  void await_front();
  void close();

 private:
  [[nodiscard]] bool is_full() const noexcept;
  [[nodiscard]] bool is_welcome(const Morsel& morsel) const noexcept;
  [[nodiscard]] bool can_claim() const noexcept;
  Morsel* take_turn();

  const std::size_t most_bytes_;
  mutable std::mutex mutex_;
  std::condition_variable for_reader_;
  std::condition_variable for_workers_;
  std::deque<Morsel> morsels_;
  std::size_t bytes_ = 0;
  bool source_is_busy_ = false;
  bool source_has_ended_ = false;
  bool is_closed_ = false;
};

}  // namespace pathfinder::query::exec
