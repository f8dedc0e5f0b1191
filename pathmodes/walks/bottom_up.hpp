#pragma once

#include <memory>
#include <span>

#include "pathmodes/mode.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for wide levels (Beamer, Asanović and Patterson's direction-optimising search).
///
/// When most nodes are reached, most edges of the frontier lead to nothing new. It is then quicker
/// to ask each node that is not full for the edges that come to it from the frontier. That also
/// brings all the walks to a node together, so they can be given before the level is done.
class BottomUp {
 public:
  /// All references outlive this. `full` has the places that take no more walks.
  BottomUp(Product& product, PlaceMap<Nothing>& full, Quota quota, SearchContext& context)
      : product_(product), full_(full), quota_(quota), context_(context), frontier_(context) {}

  /// Takes on a level, whose first visit has the index `first`, if that pays.
  bool open(std::span<const WalkDag::Visit> frontier, Index first, Branching branching);

  /// Whether a node gets no further walks of this level after the batch that it is in.
  [[nodiscard]] bool finishes_nodes() const noexcept { return has_one_exit_; }

  /// Calls `admit(from_visit, from_node, step, state)` for a batch of nodes, for each until it is
  /// full. Returns false once the level is done.
  template <typename Admit>
  bool expand_some(Admit&& admit);

 private:
  [[nodiscard]] Relation& reverse_of(const Exit& exit) const;
  bool pays(std::span<const WalkDag::Visit> frontier);
  std::span<const NodeId> next_candidates();

  Product& product_;
  PlaceMap<Nothing>& full_;
  Quota quota_;
  SearchContext& context_;
  NodeMap<Index> frontier_;
  std::span<const Exit> exits_;  ///< those not yet done
  bool has_one_exit_ = false;
  std::unique_ptr<NodeSource> candidates_;
};

template <typename Admit>
bool BottomUp::expand_some(Admit&& admit) {
  const std::span<const NodeId> candidates = next_candidates();
  if (candidates.empty()) return false;
  const Move& move = exits_.front().move;
  const NodeSet& full = full_[move.next];
  Relation& reverse = reverse_of(exits_.front());
  for (const NodeId node : candidates) {
    if (full.contains(node)) continue;
    const Step step{node, move.test.labels[0], move.test.inverse};
    reverse.row(node).with_nodes([&](auto parents) {
      for (const NodeId parent : parents) {
        const Index* visit = frontier_.find(parent);
        if (visit == nullptr) continue;
        admit(*visit, parent, step, move.next);
        if (full.contains(node)) return;
      }
    });
  }
  context_.spend(candidates.size());
  return true;
}

}  // namespace pathfinder::pathmodes
