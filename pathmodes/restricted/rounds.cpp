#include "pathmodes/restricted/rounds.hpp"

namespace pathfinder::pathmodes {

void Rounds::open(double first, double beyond) {
  wanted_ = quota_.k;
  fruitful_ = false;
  bound_ = -1;
  next_bound_ = first;
  beyond_ = beyond;
  stride_ = 1;
  work_at_begin_ = context_.work();
  last_work_ = 0;
}

bool Rounds::begin() {
  if (fruitful_ && !quota_.counts_paths()) --wanted_;
  fruitful_ = false;
  if (is_over() || next_bound_ >= beyond_) return false;

  last_bound_ = bound_;
  bound_ = next_bound_;
  next_bound_ = beyond_;
  if (quota_.is_everything()) {
    const std::uint64_t work = context_.work() - work_at_begin_;
    if (work < 2 * last_work_) stride_ *= 2;
    bound_ = std::clamp(last_bound_ + stride_, bound_, beyond_ - 1);
    work_at_begin_ = context_.work();
    last_work_ = work;
  }
  ++context_.counters.rounds;
  return true;
}

bool Rounds::take(double weight) {
  if (weight > bound_) put_off(weight);  // it only fitted by the slack
  if (weight > bound_ || weight <= last_bound_) return false;
  fruitful_ = true;
  if (quota_.counts_paths()) --wanted_;
  return true;
}

}  // namespace pathfinder::pathmodes
