#include "support/cancellation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <utility>

#include "support/check.hpp"
#include "support/error.hpp"

namespace pathfinder::support {

Cancellation::Alarm::Alarm(const Cancellation& cancellation, Seconds delay,
                           std::function<void()> ring)
    : cancellation_(cancellation), ring_(std::move(ring)) {
  cancellation.alarm_ = this;
  cancellation.alarm_thread_.store(std::this_thread::get_id(), std::memory_order_relaxed);
  cancellation.alarm_time_.store((now() + delay).count(), std::memory_order_release);
}

Cancellation::Alarm::~Alarm() {
  cancellation_.alarm_time_.store(kNever, std::memory_order_relaxed);
}

// The coarse clock is a plain read of memory.
Cancellation::Seconds Cancellation::now() noexcept {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

Cancellation::Cancellation(std::optional<Seconds> limit) : limit_(limit), start_(now()) {}

Cancellation::Cancellation(const Cancellation* parent) : parent_(parent) {
  PATHFINDER_CHECK(parent != nullptr);
  limit_ = parent->limit_;
  start_ = parent->start_;
}

bool Cancellation::is_cancelled() const noexcept {
  for (const Cancellation* work = this; work != nullptr; work = work->parent_) {
    if (work->cancelled_.load(std::memory_order_relaxed)) return true;
  }
  return false;
}

void Cancellation::ring_if_due() const {
  const double due = alarm_time_.load(std::memory_order_acquire);
  if (due == kNever || now().count() < due) return;
  if (alarm_thread_.load(std::memory_order_relaxed) != std::this_thread::get_id()) return;
  alarm_time_.store(kNever, std::memory_order_relaxed);
  alarm_->ring_();
}

void Cancellation::check() const {
  if (!stopped()) return ring_if_due();
  if (is_cancelled()) throw Cancelled();
  throw LimitError(LimitError::Resource::kTime,
                   fmt::format("the time limit of {:g} s was reached; ask for less (LIMIT, a fixed "
                               "end, a bound such as {{1,6}}) or raise --timeout",
                               limit_->count()));
}

bool Cancellation::stopped() const noexcept {
  return is_cancelled() || (limit_ && now() - start_ >= *limit_);
}

std::optional<Cancellation::Seconds> Cancellation::time_left() const noexcept {
  if (!limit_) return std::nullopt;
  return std::max(Seconds::zero(), *limit_ - (now() - start_));
}

}  // namespace pathfinder::support
