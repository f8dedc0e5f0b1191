#include "endpoint/lane.hpp"

#include <utility>

#include "endpoint/http/limits.hpp"
#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint {

Lane::Seat::Seat(Seat&& other) noexcept
    : lane_(std::exchange(other.lane_, nullptr)), aside_(other.aside_) {}

Lane::Seat::~Seat() {
  if (lane_ == nullptr) return;
  const std::lock_guard lock(lane_->mutex_);
  --(aside_ ? lane_->aside_ : lane_->running_);
  lane_->call_next();
}

void Lane::Seat::step_aside() {
  if (std::exchange(aside_, true)) return;
  const std::lock_guard lock(lane_->mutex_);
  --lane_->running_;
  ++lane_->aside_;
  lane_->call_next();
}

void Lane::Seat::resume() {
  if (!std::exchange(aside_, false)) return;
  const std::lock_guard lock(lane_->mutex_);
  --lane_->aside_;
  ++lane_->running_;
}

bool Lane::is_full() const noexcept { return running_ + aside_ + waiting_.size() >= places_; }

void Lane::call_next() {
  if (!waiting_.empty() && running_ < seats_) waiting_.front().notify_one();
}

std::optional<Lane::Seat> Lane::try_enter() {
  const std::lock_guard lock(mutex_);
  if (running_ >= seats_ || !waiting_.empty() || is_full()) return std::nullopt;
  ++running_;
  return Seat(*this);
}

Lane::Seat Lane::enter(const support::Cancellation& cancellation) {
  std::unique_lock lock(mutex_);
  if (is_full()) throw http::unavailable("the server is busy and its queue is full");
  const auto place = waiting_.emplace(waiting_.end());
  const auto is_called = [&] { return place == waiting_.begin() && running_ < seats_; };
  while (!is_called() && !cancellation.stopped()) place->wait_for(lock, http::kPollInterval);
  const bool seated = is_called();
  waiting_.erase(place);
  if (seated) ++running_;
  call_next();
  if (seated) return Seat(*this);
  if (cancellation.time_left() != support::Cancellation::Seconds::zero())
    throw support::Cancelled();
  throw http::unavailable("the server was busy for the whole of the time limit");
}

Lane::Load Lane::load() const {
  const std::lock_guard lock(mutex_);
  return {running_, aside_, waiting_.size()};
}

}  // namespace pathfinder::endpoint
