#pragma once

#include <memory>
#include <span>

#include "pathmodes/mode.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for wide levels (Beamer, Asanović and Patterson's direction-optimising search).
///
/// When most nodes have been reached, most edges out of the frontier lead to nothing new. It is
/// then quicker to go through the nodes that are not full, and look for their edges from the
/// frontier. That also finds all the walks to a node together, so they can be given before the
/// level is done.
class BottomUp {
 public:
  /// All references outlive this. `full` has the product states that take no more walks.
  BottomUp(Product& product, ProductStateMap<Nothing>& full, Quota quota, SearchContext& context)
      : product_(product), full_(full), quota_(quota), context_(context), frontier_(context) {}

  /// Prepares to expand a level, whose first visit has the index `first`. Returns false if it is
  /// better expanded top-down.
  bool open(std::span<const WalkDag::Visit> frontier, Index first, Branching branching);

  /// Whether `expand_some` finds all of this level's walks to a node in a single call.
  [[nodiscard]] bool finishes_nodes() const noexcept { return has_one_transition_; }

  /// For each node of the next batch, calls `admit(from_visit, from_node, step, state)` for its
  /// edges from the frontier, until the node is full. Returns false once the level is done.
  template <typename Admit>
  bool expand_some(Admit&& admit);

 private:
  [[nodiscard]] Relation& reverse_of(const Transition& transition) const;
  bool is_cheaper_than_top_down(std::span<const WalkDag::Visit> frontier);
  std::span<const NodeId> next_candidates();

  Product& product_;
  ProductStateMap<Nothing>& full_;
  Quota quota_;
  SearchContext& context_;
  NodeMap<Index> frontier_;
  std::span<const Transition> transitions_;  ///< those not yet done
  bool has_one_transition_ = false;
  std::unique_ptr<NodeSource> candidates_;
};

template <typename Admit>
bool BottomUp::expand_some(Admit&& admit) {
  const std::span<const NodeId> candidates = next_candidates();
  if (candidates.empty()) return false;
  const Move& move = transitions_.front().move;
  const NodeSet& full = full_[move.next];
  const EdgeWeights::Screen* const screen = product_.screen();
  Relation& reverse = reverse_of(transitions_.front());
  for (const NodeId node : candidates) {
    if (full.contains(node)) continue;
    const Row row = reverse.row(node);
    row.with_nodes([&](auto parents) {
      for (std::size_t i = 0; i < parents.size(); ++i) {
        if (screen != nullptr) {
          // One branch for both tests, as either alone is hard to predict.
          const bool is_parent = frontier_.contains(parents[i]);
          const bool passes = screen->passes(row.records[i]);
          if (!(is_parent & passes)) continue;
        }
        const Index* visit = frontier_.find(parents[i]);
        if (visit == nullptr) continue;
        const Step step{node, move.test.labels[0], move.test.inverse, move.test.mark,
                        row.records[i]};
        admit(*visit, parents[i], step, move.next);
        if (full.contains(node)) return;
      }
    });
  }
  context_.spend(candidates.size());
  return true;
}

}  // namespace pathfinder::pathmodes
