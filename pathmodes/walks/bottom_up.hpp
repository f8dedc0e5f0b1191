#pragma once

#include <memory>
#include <span>

#include "pathmodes/walks/walk_dag.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for the widest levels (Beamer, Asanović and Patterson's direction-optimising
/// search).
///
/// When most nodes have been reached, most edges out of the frontier lead to nothing new. It is
/// then quicker to go through the nodes that are not full, and look for their edges from the
/// frontier. That also finds all the walks to a node together, so they can be given before the
/// level is done.
class BottomUp {
 public:
  /// All references but `request` outlive this. `full` has the product states that take no more
  /// walks.
  BottomUp(Product& product, ProductStateMap<Nothing>& full, const WalkRequest& request,
           SearchContext& context);

  /// What it keeps of each node of the frontier, as its *tag*.
  enum class Tag : std::uint8_t {
    kNothing,  ///< the search needs only to know that there is a parent
    kVisit,
    kWalks  ///< how many reach it, where the search only adds those up
  };

  /// Prepares to expand a level, whose first visit has the index `first`. `walks[i]` walks reach
  /// `frontier[i]`; under a quota of one path, it is empty. Returns false if the level is better
  /// expanded top-down.
  bool open(std::span<const WalkDag::Visit> frontier, std::span<const Count> walks, Index first,
            Branching branching);

  /// Whether `find_parents` finds all of this level's walks to a node in a single call.
  [[nodiscard]] bool finishes_nodes() const noexcept { return has_one_transition_; }

  /// Those that are not yet done, in the order in which they will be.
  [[nodiscard]] std::span<const Transition> transitions() const noexcept { return transitions_; }
  /// Some nodes that the first of those may lead to. At its end none, and it is then done.
  std::span<const NodeId> next_candidates();

  /// For each of these nodes, which the last `next_candidates` or one before it for the same
  /// transition gave: calls `admit(tag, from_node, step, state)` for its edges from the
  /// frontier, until the node is full.
  template <typename Admit>
  void find_parents(std::span<const NodeId> nodes, Admit&& admit);

  [[nodiscard]] Relation& reverse_of(const Transition& transition) const;
  [[nodiscard]] const NodeSet& frontier() const noexcept { return frontier_; }
  [[nodiscard]] Tag tag() const noexcept { return tag_; }
  /// Needs a `tag` other than kNothing.
  [[nodiscard]] const NodeMap<Index>& tags() const noexcept { return tags_; }

 private:
  bool is_cheaper_than_top_down(std::span<const WalkDag::Visit> frontier);

  Product& product_;
  ProductStateMap<Nothing>& full_;
  Quota quota_;
  bool needs_visits_;
  Tag tag_ = Tag::kNothing;
  SearchContext& context_;
  NodeSet frontier_;
  NodeMap<Index> tags_;
  std::span<const Transition> transitions_;
  const Transition* transition_ = nullptr;  ///< that of the last candidates
  bool has_one_transition_ = false;
  std::unique_ptr<NodeSource> candidates_;
};

template <typename Admit>
void BottomUp::find_parents(std::span<const NodeId> nodes, Admit&& admit) {
  const Move& move = transition_->move;
  const NodeSet& full = full_[move.next];
  const EdgeWeights::Screen* const screen = product_.screen();
  Relation& reverse = reverse_of(*transition_);
  for (const NodeId node : nodes) {
    if (full.contains(node)) continue;
    const Row row = reverse.row(node);
    row.with_nodes([&](auto parents) {
      for (std::size_t i = 0; i < parents.size(); ++i) {
        // One branch for both tests, as either alone is hard to predict.
        const bool is_parent = frontier_.contains(parents[i]);
        const bool passes = screen == nullptr || screen->passes(row.records[i]);
        if (!(is_parent & passes)) continue;
        const Step step{node, move.test.labels[0], move.test.inverse, move.test.mark,
                        row.records[i]};
        admit(tag_ != Tag::kNothing ? tags_.at(parents[i]) : kNone, parents[i], step, move.next);
        if (full.contains(node)) return;
      }
    });
  }
}

}  // namespace pathfinder::pathmodes
