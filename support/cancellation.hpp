#pragma once

#include <atomic>
#include <chrono>
#include <optional>

namespace pathfinder::support {

/// The time limit and the stop button of one piece of work. Thread-safe.
class Cancellation {
 public:
  using Seconds = std::chrono::duration<double>;

  /// No time limit.
  Cancellation() = default;
  /// The time, if there is a limit, counts from now.
  explicit Cancellation(std::optional<Seconds> limit);

  /// Makes every later `check` throw. Safe in a signal handler.
  void cancel() noexcept { cancelled_.store(true, std::memory_order_relaxed); }

  /// Throws Cancelled after `cancel`, and LimitError past the time limit. It costs a few
  /// nanoseconds: call it once a batch or a node, not once an edge.
  void check() const;

  /// Whether `check` would throw, for the callbacks of C libraries.
  [[nodiscard]] bool stopped() const noexcept;

  /// Empty when there is no limit; never negative.
  [[nodiscard]] std::optional<Seconds> time_left() const noexcept;

 private:
  std::atomic<bool> cancelled_{false};
  std::optional<Seconds> limit_;
  Seconds start_{};
};

}  // namespace pathfinder::support
