#include "support/cancellation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "support/error.hpp"

namespace pathfinder::support {
namespace {

// The coarse clock is a plain read of memory, and is right to a few milliseconds.
Cancellation::Seconds now() noexcept {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

Cancellation::Cancellation(std::optional<Seconds> limit) : limit_(limit), start_(now()) {}

void Cancellation::check() const {
  if (!stopped()) return;
  if (cancelled_.load(std::memory_order_relaxed)) throw Cancelled();
  throw LimitError(LimitError::Resource::kTime,
                   fmt::format("the time limit of {:g} s was reached; ask for less (LIMIT, a fixed "
                               "end, a bound such as {{1,6}}) or raise --timeout",
                               limit_->count()));
}

bool Cancellation::stopped() const noexcept {
  return cancelled_.load(std::memory_order_relaxed) || (limit_ && now() - start_ >= *limit_);
}

std::optional<Cancellation::Seconds> Cancellation::time_left() const noexcept {
  if (!limit_) return std::nullopt;
  return std::max(Seconds::zero(), *limit_ - (now() - start_));
}

}  // namespace pathfinder::support
