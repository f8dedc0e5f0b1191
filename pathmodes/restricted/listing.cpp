#include "pathmodes/restricted/listing.hpp"

#include <algorithm>
#include <tuple>

#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

// With short paths first, the stack stays small, and few of the kept paths are dropped again.
Enumerator::Request for_all_paths(Enumerator::Request request) {
  request.quota = Quota::of({Selector::kAll});
  request.short_first = true;
  return request;
}

}  // namespace

Listing::Listing(Product& product, Product& opposite, const Enumerator::Request& request,
                 SearchContext& context)
    : quota_(request.quota),
      context_(context),
      enumerator_(product, opposite, for_all_paths(request), context),
      tree_(&context.budget),
      branches_(&context.budget),
      kept_(&context.budget),
      worst_(context),
      path_(context.budget),
      reversed_path_(context.budget) {}

void Listing::open(NodeId start, std::optional<NodeId> target, Enumerator::Origin origin) {
  enumerator_.open(start, target, origin);
  tree_.clear();
  branches_.clear();
  kept_.clear();
  worst_.clear();
  work_ = size_after_drop_ = 0;
}

void Listing::run(std::uint64_t until) {
  const std::uint64_t before = context_.work();
  while (enumerator_.next(until)) keep_current_path();
  if (is_complete()) drop_unselected();
  work_ += context_.work() - before;
}

void Listing::keep_current_path() {
  branches_.resize(std::min(branches_.size(), enumerator_.steps_in_common()));
  const NodeId end = enumerator_.end();
  const double weight = enumerator_.weight();
  const double* const worst = worst_.find(end);
  if (worst != nullptr && (quota_.counts_paths() ? weight >= *worst : weight > *worst)) return;

  const auto last_branch = [this] { return branches_.empty() ? kRoot : branches_.back(); };
  const std::span<const Step> steps = enumerator_.found().path.steps;
  for (const Step& step : steps.subspan(branches_.size())) {
    tree_.push_back({step, last_branch()});
    branches_.push_back(tree_.size() - 1);
  }
  kept_.push_back({end, weight, last_branch()});
  if (kept_.size() > 2 * size_after_drop_) drop_unselected();
}

// Also sorts the kept paths by end, best first.
void Listing::drop_unselected() {
  context_.spend(kept_.size());
  std::ranges::sort(kept_, {}, [](const Kept& kept) {
    return std::tuple(kept.end, kept.weight, kept.last_branch);
  });
  std::size_t size = 0;
  std::uint64_t quota_used = 0;
  for (const Kept kept : kept_) {
    const bool has_same_end = size != 0 && kept_[size - 1].end == kept.end;
    if (!has_same_end) quota_used = 0;
    if (quota_.counts_paths() || !has_same_end || kept_[size - 1].weight != kept.weight) {
      if (quota_used == quota_.k) continue;
      if (++quota_used == quota_.k) worst_.insert(kept.end).value = kept.weight;
    }
    kept_[size++] = kept;
  }
  kept_.resize(size_after_drop_ = size);
}

void Listing::seek(NodeId end) {
  PATHFINDER_CHECK(is_complete());
  end_ = end;
  next_ = std::ranges::lower_bound(kept_, end, {}, &Kept::end) - kept_.begin();
}

bool Listing::next() {
  if (next_ == kept_.size() || kept_[next_].end != end_) return false;
  context_.spend(1);
  ++next_;
  return true;
}

Enumerator::Found Listing::found() {
  const Enumerator::Found last = enumerator_.found();
  path_.start = last.path.start;
  path_.steps.clear();
  for (std::size_t at = kept_[next_ - 1].last_branch; at != kRoot; at = tree_[at].parent)
    path_.steps.push_back(tree_[at].step);
  std::ranges::reverse(path_.steps);
  return {path_, last.product};
}

const Path& Listing::path() {
  const Path& as_found = found().path;
  if (!enumerator_.is_reversed()) return as_found;
  reversed_path_.assign_reversed(as_found);
  return reversed_path_;
}

}  // namespace pathfinder::pathmodes
