#include "pathmodes/walks/quotas.hpp"

namespace pathfinder::pathmodes {

Quotas::Quotas(WalkDag& dag, const WalkRequest& request, SearchContext& context)
    : dag_(dag),
      quota_(request.quota),
      exact_counts_(request.exact_counts),
      context_(context),
      full_(context),
      last_visit_(context),
      used_(&context.budget),
      frontier_walks_(&context.budget),
      next_level_walks_(&context.budget),
      entered_(context),
      postponed_(&context.budget),
      big_counts_(context.budget) {}

void Quotas::clear() {
  full_.clear();
  if (quota_.is_one_path()) return;
  last_visit_.clear();
  entered_.clear();
  postponed_.clear();
  used_.clear();
  next_level_walks_.clear();
  begin_level();
}

void Quotas::begin_level() {
  if (quota_.is_one_path()) return;
  // With a quota of one length, every product state so far is full, and will not be looked up.
  constexpr std::size_t kWorthClearing = 256;
  if (quota_.k == 1 && next_level_walks_.size() >= kWorthClearing) last_visit_.clear();
  frontier_walks_.swap(next_level_walks_);
  next_level_walks_.clear();
  next_level_begin_ = dag_.size();
  walks_come_together_ = is_postponing_ = false;
  big_bytes_ = 0;
}

void Quotas::add_postponed(const Postponed& step) {
  ++context_.counters.postponed_steps;
  postponed_.push_back(step);
  constexpr std::size_t kVisitsPerStep = 4;
  if (postponed_.size() >
      context_.tuning.most_postponed_steps + next_level_walks_.size() / kVisitsPerStep)
    take_postponed(true);
}

// Ends the postponing for this level. If more steps will come, they may lead to any of its visits.
void Quotas::take_postponed(bool lists_all_visits) {
  is_postponing_ = false;
  for (const auto& [step, from, state] : postponed_) last_visit_[state].insert(step.node);
  for (Index visit = next_level_begin_; visit < dag_.size(); ++visit) {
    const auto [node, state] = dag_.visit(visit).product_state();
    NodeMap<Index>& last_visit = last_visit_[state];
    if (lists_all_visits || last_visit.contains(node)) last_visit.insert(node).value = visit;
  }
  const std::size_t frontier_begin = next_level_begin_ - frontier_walks_.size();
  for (const auto& [step, from, state] : postponed_)
    dag_.add_link(from, step, add({step.node, state}, frontier_walks_[from - frontier_begin]));
  postponed_.clear();
}

[[gnu::flatten]] void Quotas::close(Index first) {
  if (!postponed_.empty()) take_postponed(false);
  context_.spend(dag_.size() - first);
  for (Index visit = first; visit < dag_.size(); ++visit) {
    Count& walks = next_level_walks_[visit - next_level_begin_];
    if (!exact_counts_ && walks.extra_bytes() != 0) walks = Count(walks.saturated());
    big_bytes_ += walks.extra_bytes();
    if (quota_.k > 1) used_[visit] += quota_.counts_paths() ? walks.saturated() : 1;
    if (quota_.k == 1 || used_[visit] == quota_.k)
      full_[dag_.visit(visit).state].insert(dag_.visit(visit).node);
  }
  // Reserve memory for the large counts of two levels, since two exist at a time.
  if (2 * big_bytes_ > big_counts_.size()) big_counts_.resize(2 * big_bytes_);
}

}  // namespace pathfinder::pathmodes
