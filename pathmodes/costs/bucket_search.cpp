#include "pathmodes/costs/bucket_search.hpp"

#include <bit>
#include <utility>

#include "pathmodes/costs/min_heap.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {

using min_heap::pop;
using min_heap::push;

BucketSearch::BucketSearch(const CostTable& table)
    : table_(table), width_(table.light_weight()), buckets_per_cost_(1 / width_) {
  costs_.resize(table.size(), kInfinity);
  links_.resize(table.size());
  has_label_.resize(table.size() / kWordBits + 1);
}

void BucketSearch::open(Heading heading, NodeId node, bool with_empty_walk,
                        SearchContext& context) {
  constexpr std::size_t kLabelsFilledPerJump = 16;
  if (entries_.size() * kLabelsFilledPerJump > costs_.size()) {
    std::ranges::fill(costs_, kInfinity);
    std::ranges::fill(has_label_, 0);
  } else {
    for (const Entry& entry : entries_) {
      costs_[entry.vertex] = kInfinity;
      has_label_[entry.vertex / kWordBits] = 0;
    }
  }
  entries_.clear();
  near_.clear();
  far_.clear();
  first_entries_.fill(kNoEntry);
  base_ = 0;
  next_bucket_ = in_buckets_ = size_ = 0;
  rows_ = table_.rows(heading);

  for (const Vertex origin : table_.origins(heading, node)) {
    if (with_empty_walk) {
      offers_[0] = {0, {}, origin};
      accept(1, nullptr);
    } else {
      expand(std::array{Reached{0, origin}}, true, context, nullptr);
    }
  }
  find_next_bucket();
}

void BucketSearch::meet(Meeting& meeting) const {
  for (const Entry& entry : entries_) {
    const double cost = entry.cost + meeting.other->costs_[entry.vertex];
    if (cost < meeting.best.cost) meeting.best = {cost, entry.vertex};
  }
}

void BucketSearch::grow(SearchContext& context, Meeting* meeting) {
  PATHFINDER_DEBUG_CHECK(radius_ != kInfinity);
  take_bucket();
  expand(newest(), false, context, meeting);
  while (!near_.empty()) {
    const Reached nearest = pop(near_);
    if (costs_[nearest.vertex] != nearest.cost) continue;
    if (size_ == batch_.size()) batch_.resize(2 * size_ + 1);
    batch_[size_++] = nearest;
    expand(newest().last(1), false, context, meeting);
  }
  find_next_bucket();
}

void BucketSearch::take_bucket() {
  if (batch_.size() < in_buckets_) batch_.resize(in_buckets_);
  std::size_t size = 0;
  std::uint32_t next = std::exchange(first_entries_[next_bucket_++], kNoEntry);
  for (; next != kNoEntry; next = entries_[next].next) {
    const Entry& entry = entries_[next];
    __builtin_prefetch(&rows_.starts[entry.vertex]);
    __builtin_prefetch(&costs_[entry.vertex]);
    batch_[size++] = {entry.cost, entry.vertex};
  }
  size_ = size;
  in_buckets_ -= size;
}

// GCC drops the call of a function that only prefetches, unless that is inlined first.
[[gnu::always_inline]] inline void BucketSearch::prefetch_row(Vertex vertex) const noexcept {
  __builtin_prefetch(rows_.arcs + rows_.starts[vertex]);
  __builtin_prefetch(rows_.arcs + rows_.starts[vertex + 1]);
}

// Of the first few arcs. Those of a long row overlap their waits without help.
[[gnu::always_inline]] inline void BucketSearch::prefetch_heads(Vertex vertex) const noexcept {
  constexpr std::size_t kHeads = 4;
  const std::span<const CostTable::Arc> row = rows_.of(vertex);
  if (row.empty()) return;
  for (std::size_t i = 0; i < kHeads; ++i) {
    const Vertex head = row[std::min(i, row.size() - 1)].head;
    __builtin_prefetch(&costs_[head]);
    __builtin_prefetch(&links_[head], 1);
  }
}

// Whether an arc improves its head cannot be predicted, and takes a wait for memory to tell. So
// every arc is written down as an offer, and the comparison only sets a bit.
void BucketSearch::expand(std::span<const Reached> vertices, bool are_origins,
                          SearchContext& context, Meeting* meeting) {
  constexpr std::size_t kAhead = 8;
  const CostTable::Rows rows = rows_;
  const double* const costs = costs_.data();
  for (const Reached& each : vertices.first(std::min(2 * kAhead, vertices.size())))
    prefetch_row(each.vertex);

  std::size_t offers = 0;
  std::uint64_t chosen = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (i + 2 * kAhead < vertices.size()) prefetch_row(vertices[i + 2 * kAhead].vertex);
    if (i + kAhead < vertices.size()) prefetch_heads(vertices[i + kAhead].vertex);
    const Reached from = vertices[i];
    if (!are_origins && costs[from.vertex] != from.cost) continue;
    const Vertex parent = are_origins ? kNoVertex : from.vertex;
    const std::uint32_t end = rows.starts[from.vertex + 1];
    for (std::uint32_t arc = rows.starts[from.vertex]; arc < end; ++arc) {
      const double cost = from.cost + rows.arcs[arc].weight;
      const Vertex head = rows.arcs[arc].head;
      offers_[offers] = {cost, {parent, arc}, head};
      chosen |= static_cast<std::uint64_t>(cost < costs[head]) << offers;
      if (++offers < kWordBits) continue;
      accept(std::exchange(chosen, 0), meeting);
      context.spend(std::exchange(offers, 0));
    }
  }
  accept(chosen, meeting);
  context.spend(offers + 1);
}

// `chosen` has a bit for each offer to look at.
void BucketSearch::accept(std::uint64_t chosen, Meeting* meeting) {
  const BucketSearch* const other = meeting != nullptr ? meeting->other : nullptr;
  for (; chosen != 0; chosen &= chosen - 1) {
    const auto [cost, link, vertex] = offers_[std::countr_zero(chosen)];
    if (cost >= costs_[vertex]) continue;
    enqueue({cost, vertex});
    costs_[vertex] = cost;
    links_[vertex] = link;
    const std::uint64_t bit = std::uint64_t{1} << vertex % kWordBits;
    has_label_[vertex / kWordBits] |= bit;
    if (other == nullptr || (other->has_label_[vertex / kWordBits] & bit) == 0) continue;
    const double whole = cost + other->costs_[vertex];
    if (whole < meeting->best.cost) meeting->best = {whole, vertex};
  }
}

[[gnu::always_inline]] inline void BucketSearch::enqueue(Reached reached) {
  const auto entry = static_cast<std::uint32_t>(entries_.size());
  entries_.push_back({reached.cost, reached.vertex, kNoEntry});
  const double place = (reached.cost - base_) * buckets_per_cost_;
  if (place >= kBuckets) return push(far_, reached);
  const auto bucket = static_cast<std::size_t>(static_cast<int>(place));
  if (bucket < next_bucket_) return push(near_, reached);
  entries_.back().next = std::exchange(first_entries_[bucket], entry);
  ++in_buckets_;
}

// Once the buckets are empty, they begin again at the nearest vertex that was too far for them.
void BucketSearch::find_next_bucket() {
  if (in_buckets_ == 0 && !far_.empty()) {
    base_ = far_.front().cost;
    next_bucket_ = 0;
    while (!far_.empty() && (far_.front().cost - base_) * buckets_per_cost_ < kBuckets)
      enqueue(pop(far_));
  }
  if (in_buckets_ == 0) {
    radius_ = kInfinity;
    return;
  }
  while (first_entries_[next_bucket_] == kNoEntry) ++next_bucket_;
  radius_ = base_ + static_cast<double>(next_bucket_) * width_;
}

}  // namespace pathfinder::pathmodes
