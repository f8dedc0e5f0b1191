#include "pathmodes/restricted/iterative_deepening.hpp"

namespace pathfinder::pathmodes {

void IterativeDeepening::open(double first, double limit) {
  quota_left_ = quota_.k;
  round_gave_paths_ = false;
  bound_ = -1;
  next_bound_ = first;
  limit_ = limit;
  increment_ = 1;
  work_at_begin_ = context_.work();
  last_work_ = 0;
}

bool IterativeDeepening::begin() {
  if (round_gave_paths_ && !quota_.counts_paths()) --quota_left_;
  round_gave_paths_ = false;
  if (is_over() || next_bound_ >= limit_) return false;

  last_bound_ = bound_;
  bound_ = next_bound_;
  next_bound_ = limit_;
  if (quota_.is_everything()) {
    // If the last round did not double the work, raise the bound faster.
    const std::uint64_t work = context_.work() - work_at_begin_;
    if (work < 2 * last_work_) increment_ *= 2;
    bound_ = std::clamp(last_bound_ + increment_, bound_, limit_ - 1);
    work_at_begin_ = context_.work();
    last_work_ = work;
  }
  ++context_.counters.rounds;
  return true;
}

bool IterativeDeepening::accept(double weight) {
  if (weight > bound_) defer(weight);  // only the rounding slack let it get this far
  if (weight > bound_ || weight <= last_bound_) return false;
  round_gave_paths_ = true;
  if (quota_.counts_paths()) --quota_left_;
  return true;
}

}  // namespace pathfinder::pathmodes
