#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <optional>
#include <thread>

namespace pathfinder::support {

/// The time limit and the stop button of one piece of work. Thread-safe.
class Cancellation {
 public:
  using Seconds = std::chrono::duration<double>;

  /// Makes `check` do something else as well, once, when some time has passed. Slow work calls
  /// `check` wherever it is, so this reaches into it without a second thread.
  class Alarm {
   public:
    /// While this lives, the first `check` on this thread after `delay` calls `ring`, and throws
    /// what that throws. A cancellation has one alarm at a time.
    Alarm(const Cancellation& cancellation, Seconds delay, std::function<void()> ring);
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    ~Alarm();

   private:
    friend class Cancellation;
    const Cancellation& cancellation_;
    std::function<void()> ring_;
  };

  /// A clock that is cheap to read, and right to a few milliseconds.
  [[nodiscard]] static Seconds now() noexcept;

  /// No time limit.
  Cancellation() = default;
  /// The time, if there is a limit, counts from now.
  explicit Cancellation(std::optional<Seconds> limit);
  /// For a part of some work. It stops when `parent` does, with the same errors, or on its own
  /// `cancel`. It never rings the parent's alarm. Needs a parent, which outlives it.
  explicit Cancellation(const Cancellation* parent);

  /// Makes every later `check` throw. Safe in a signal handler.
  void cancel() noexcept { cancelled_.store(true, std::memory_order_relaxed); }

  /// Throws Cancelled after `cancel`, and LimitError past the time limit. It costs a few
  /// nanoseconds: call it once a batch or a node, not once an edge.
  void check() const;

  /// Whether the work is cancelled or past its time limit.
  [[nodiscard]] bool stopped() const noexcept;

  /// Empty when there is no limit; never negative.
  [[nodiscard]] std::optional<Seconds> time_left() const noexcept;

 private:
  static constexpr double kNever = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool is_cancelled() const noexcept;
  void ring_if_due() const;

  const Cancellation* parent_ = nullptr;
  std::atomic<bool> cancelled_{false};
  std::optional<Seconds> limit_;
  Seconds start_{};

  mutable std::atomic<double> alarm_time_{kNever};
  mutable std::atomic<std::thread::id> alarm_thread_{};
  mutable const Alarm* alarm_ = nullptr;  ///< for that thread alone
};

}  // namespace pathfinder::support
