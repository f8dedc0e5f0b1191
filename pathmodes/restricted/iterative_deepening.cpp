#include "pathmodes/restricted/iterative_deepening.hpp"

#include <cmath>

namespace pathfinder::pathmodes {

void IterativeDeepening::open(double first, double limit) {
  quota_left_ = quota_.k;
  round_gave_paths_ = false;
  last_bound_ = bound_ = -1;
  next_bound_ = first;
  limit_ = limit;
  increment_ = weighted_ ? 0 : 1;
  work_at_begin_ = meter_.work();
  last_work_ = 0;
}

bool IterativeDeepening::begin() {
  if (round_gave_paths_ && !quota_.counts_paths()) --quota_left_;
  round_gave_paths_ = false;
  if (next_bound_ >= limit_) quota_left_ = 0;
  if (is_over()) return false;

  last_bound_ = bound_;
  bound_ = next_bound_;
  next_bound_ = limit_;
  if (quota_.is_everything()) widen_round();
  ++context_.counters.rounds;
  return true;
}

// If the last round did not double the work, raises the bound faster.
void IterativeDeepening::widen_round() {
  const std::uint64_t work = meter_.work() - work_at_begin_;
  // Costs have no unit, so they take theirs from the gaps between the bounds.
  if (work < 2 * last_work_)
    increment_ = 2 * std::max(increment_, weighted_ ? bound_ - last_bound_ : 0);
  const double most = weighted_ ? std::nextafter(limit_, 0) : limit_ - 1;
  bound_ = std::clamp(last_bound_ + increment_, bound_, most);
  work_at_begin_ = meter_.work();
  last_work_ = work;
}

bool IterativeDeepening::accept(double weight) {
  if (is_of_later_round(weight)) defer(weight);  // only the rounding slack let it get this far
  if (is_of_later_round(weight) || is_of_earlier_round(weight)) return false;
  round_gave_paths_ = true;
  if (quota_.counts_paths()) --quota_left_;
  return true;
}

}  // namespace pathfinder::pathmodes
