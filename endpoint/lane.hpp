#pragma once

#include <condition_variable>
#include <cstddef>
#include <list>
#include <mutex>
#include <optional>

#include "support/cancellation.hpp"

namespace pathfinder::endpoint {

/// A number of seats, and a queue of bounded length for them: first come, first served.
/// Thread-safe.
class Lane {
 public:
  /// The right to work, given back on destruction. For one thread.
  class Seat {
   public:
    Seat(Seat&& other) noexcept;
    ~Seat();

    /// Lends the seat to the next in the queue, while the holder waits for something else. The
    /// holder takes up a place of the queue meanwhile.
    void step_aside();
    /// Goes on at once, even if the seats are all taken; the queue then waits for one more.
    void resume();

   private:
    friend class Lane;
    explicit Seat(Lane& lane) : lane_(&lane) {}

    Lane* lane_;
    bool aside_ = false;
  };

  struct Load {
    std::size_t running;
    std::size_t aside;
    std::size_t waiting;
  };

  Lane(std::size_t seats, std::size_t queue) : seats_(seats), places_(seats + queue) {}

  /// A seat, if that takes no waiting.
  std::optional<Seat> try_enter();
  /// Waits for a seat. Throws Cancelled, or a Refusal with 503 if the queue is full or the time
  /// runs out.
  Seat enter(const support::Cancellation& cancellation);

  [[nodiscard]] Load load() const;

 private:
  // These need the lock.
  [[nodiscard]] bool is_full() const noexcept;
  void call_next();

  const std::size_t seats_;
  const std::size_t places_;
  mutable std::mutex mutex_;
  std::size_t running_ = 0;
  std::size_t aside_ = 0;
  std::list<std::condition_variable> waiting_;
};

}  // namespace pathfinder::endpoint
