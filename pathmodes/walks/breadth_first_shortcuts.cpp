// The parts of BreadthFirstSearch that only make it quicker. A first reading can skip them.

#include <functional>

#include "pathmodes/walks/breadth_first_search.hpp"

namespace pathfinder::pathmodes {

void BreadthFirstSearch::choose_expansion() {
  const std::span<const WalkDag::Visit> frontier = dag_.visits(frontier_begin_, next_level_begin_);
  is_bottom_up_ = is_wide_ = false;
  if (is_bidirectional_)
    return bidirectional_.grow_ball(frontier, quotas_.frontier_walks(), length_);

  const bool may_cut_short = context_.tuning.shortcuts && !line_graph_;
  is_bottom_up_ = may_cut_short &&
                  bottom_up_.open(frontier, quotas_.frontier_walks(), frontier_begin_, branching_);
  if (is_bottom_up_ && bottom_up_.finishes_nodes()) quotas_.expect_walks_together();
  if (frontier.size() > Product::kPrefetched && !is_bottom_up_) {
    for (const Transition& transition : product_.transitions(frontier[0].state, branching_)) {
      transition.edges->expect(frontier.size());
    }
  }
  if (!may_cut_short || frontier.size() < context_.tuning.wide_level ||
      !product_.allows_every_step())
    return;
  if (!wide_level_) wide_level_.emplace(product_, dag_, full_, request_, context_);
  is_wide_ = is_bottom_up_ ? wide_level_->open_bottom_up(bottom_up_, frontier[0].state)
                           : wide_level_->open_top_down(frontier_begin_, branching_);
  if (is_wide_ && !is_bottom_up_ && request_.quota.k == 1) quotas_.allow_postponing();
}

// Returns false once the level is done.
bool BreadthFirstSearch::expand_by_shortcut() {
  if (!is_wide_) {
    if (bottom_up_.transitions().empty()) return false;
    find_parents(bottom_up_.next_candidates());
    return true;
  }
  const std::optional<WideLevel::Piece> piece = wide_level_->next();
  if (!piece) return false;
  if (piece->input != nullptr) {
    admit_all(*piece);
  } else {
    for (const RowScanner::Hit& left : piece->hits) {
      if (is_bottom_up_) {
        find_parents({&left.node, 1});
      } else {
        expand(left.from, SIZE_MAX);
      }
    }
  }
  return true;
}

void BreadthFirstSearch::find_parents(std::span<const NodeId> nodes) {
  bottom_up_.find_parents(nodes, [this](Index tag, NodeId parent, const Step& step, State state) {
    if (bottom_up_.tag() != BottomUp::Tag::kWalks) return admit(tag, parent, step, state);
    quotas_.add({step.node, state}, Count(tag));
  });
}

// As `admit` for each step. A wide level has no rule to ask, and no target to reach in time.
[[gnu::flatten]] void BreadthFirstSearch::admit_all(const WideLevel::Piece& piece) {
  using Hit = RowScanner::Hit;
  const auto& [test, state] = piece.input->transition->move;
  const Label label = test.is_one_label() ? test.labels[0] : 0;
  const Records records = piece.input->rows->records;
  NodeSet& full = full_[state];
  quotas_.prefetch(piece.hits, std::mem_fn(&Hit::node), state);
  for (std::size_t i = 0; i < piece.hits.size(); ++i) {
    const auto [node, from, edge] = piece.hits[i];
    const Step step{node, label, test.inverse, test.mark, records[edge]};
    if (request_.quota.is_one_path()) {
      if (full.insert(node).is_new) dag_.add_link(from, step, dag_.add_visit({node, state}));
    } else if (request_.quota.counts_paths() && full.contains(node)) {
      continue;
    } else if (piece.walks.empty()) {
      enter(from, step, {node, state});
    } else {
      quotas_.add({node, state}, Count(piece.walks[i]));
    }
  }
}

// With k = 1, a product state has one visit. If only one state accepts, so has an end.
void BreadthFirstSearch::look_for_distinct_ends() {
  if (request_.quota.k != 1 || target() || line_graph_ || !context_.tuning.shortcuts) return;
  if (!has_one_accepting_state_) {
    visits_expanded_ += next_level_begin_ - frontier_begin_;
    if (visits_expanded_ <= context_.tuning.visits_before_distinct_ends) return;
    has_one_accepting_state_ = product_.has_one_accepting_state(branching_);
  }
  ends_are_distinct_ = *has_one_accepting_state_;
  if (!ends_are_distinct_) return;
  expect_distinct_ends();
  ++context_.counters.distinct_ends;
}

// Reports the new ends as one, but for the start, whose walks a restrictor may have to check.
void BreadthFirstSearch::report_merged() {
  const bool is_one_path = request_.quota.is_one_path();
  const Count one(1);
  Count walks;
  Index merged = 0;
  Index any = kNone;
  for (Index visit = next_to_report_, last = dag_.size(); visit < last; ++visit) {
    const auto [node, state] = dag_.visit(visit).product_state();
    if (node == start_) {
      report(visit, length_, is_one_path ? one : quotas_.walks_into(visit));
    } else if (product_.accepts(state)) {
      if (!is_one_path) walks += quotas_.walks_into(visit);
      any = visit;
      ++merged;
    }
  }
  next_to_report_ = dag_.size();
  if (merged == 0) return;
  if (is_one_path) walks = Count(merged);
  report(any, length_, walks);
  context_.counters.merged_ends += merged - 1;
}

}  // namespace pathfinder::pathmodes
