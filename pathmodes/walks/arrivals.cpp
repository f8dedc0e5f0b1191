#include "pathmodes/walks/arrivals.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

Arrivals::Arrivals(Quota quota, SearchContext& context)
    : quota_(quota),
      finished_(context),
      end_of_(context),
      ends_(&context.budget),
      arrivals_(&context.budget),
      ready_(&context.budget),
      big_counts_(context.budget) {}

void Arrivals::open(bool eager) {
  eager_ = eager;
  are_distinct_ = false;
  finished_.clear();
  end_of_.clear();
  ends_.clear();
  arrivals_.clear();
  ready_.clear();
  popped_ = 0;
  if (big_counts_.size() != 0) big_counts_.resize(0);
}

void Arrivals::add_to_end(NodeId node, Index visit, Index length, const Count& walks) {
  const auto [index, is_new] = end_of_.insert(node, next_index(ends_.size()));
  if (is_new) ends_.push_back({.node = node});
  End& end = ends_[index];

  // A quota of lengths is not charged again for a length that the end already has.
  const bool has_known_length =
      !quota_.counts_paths() && !is_new && arrivals_[end.last].length == length;
  if (!has_known_length && end.quota_used == quota_.k) return;
  if (quota_.counts_paths()) {
    const std::uint64_t taken = std::min(walks.saturated(), quota_.k - end.quota_used);
    end.quota_used += taken;
    end.walks += Count(taken);
  } else {
    end.quota_used += has_known_length ? 0 : 1;
    const std::size_t bytes_before = end.walks.extra_bytes();
    end.walks += walks;
    if (end.walks.extra_bytes() != 0) big_counts_.grow(end.walks.extra_bytes() - bytes_before);
  }
  if (eager_ ? end.first == kNone : !has_known_length && end.quota_used == quota_.k)
    ready_.push_back(index);

  const Index arrival = next_index(arrivals_.size());
  arrivals_.push_back({visit, length, kNone});
  (end.first == kNone ? end.first : arrivals_[end.last].next) = arrival;
  end.last = arrival;
}

void Arrivals::release_all() {
  if (eager_) return;
  for (Index index = 0; index < ends_.size(); ++index) {
    if (ends_[index].quota_used < quota_.k) ready_.push_back(index);
  }
}

void Arrivals::forget_popped() {
  if (quota_.is_one_path() || are_distinct_) {
    ends_.clear();
    arrivals_.clear();
  } else {
    for (const Index index : ready_) {
      End& end = ends_[index];
      const std::size_t bytes = end.walks.extra_bytes();
      if (bytes != 0) big_counts_.resize(big_counts_.size() - bytes);
      end.walks = Count();
      end.first = kNone;
    }
  }
  ready_.clear();
  popped_ = 0;
}

}  // namespace pathfinder::pathmodes
