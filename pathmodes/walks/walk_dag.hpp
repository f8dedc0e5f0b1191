#pragma once

#include <cstdint>
#include <span>

#include "pathmodes/path.hpp"
#include "pathmodes/product/line_graph.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

using Index = std::uint32_t;
inline constexpr Index kNone = 0x7FFF'FFFF;

[[noreturn]] void refuse_too_many_items();

/// The index that the next item of a list with `size` items gets. Throws LimitError at kNone.
inline Index next_index(std::size_t size) {
  if (size >= kNone) refuse_too_many_items();
  return static_cast<Index>(size);
}

/// The walks that a search has admitted, as a DAG in which they share their common prefixes. It
/// generalises the parent pointers of breadth-first search.
///
/// A *visit* is a product state as reached by walks of one length. A *link* is a parent pointer:
/// the last step of some of those walks, with the visit before it. A visit may have several links,
/// and each chain of links back to the start is one walk.
class WalkDag {
 public:
  struct Visit {
    NodeId node;
    State state;
    Index first_link;

    [[nodiscard]] ProductState product_state() const noexcept { return {node, state}; }
  };

  struct Link {
    Label label;
    Index from;
    Index next : 31;  ///< another link into the same visit
    Index inverse : 1;
  };

  /// Without `keeps_links` there are visits only, and no walk can be read.
  WalkDag(bool keeps_links, SearchContext& context)
      : keeps_links_(keeps_links),
        visits_(&context.budget),
        links_(&context.budget),
        records_(&context.budget),
        marks_(&context.budget) {}

  Index add_visit(ProductState product_state) {
    const Index index = next_index(visits_.size());
    // Made in place: to copy it from fields that were just written would stall the processor.
    visits_.emplace_back() = {product_state.node, product_state.state, kNone};
    return index;
  }

  void add_link(Index from, const Step& step, Index to) {
    if (!keeps_links_) return;
    const Index index = next_index(links_.size());
    links_.emplace_back() = {step.label, from, visits_[to].first_link, step.inverse};
    if (step.record != nullptr) records_.push_back(step.record);
    if (step.mark != 0) set_mark(index, step.mark);
    visits_[to].first_link = index;
  }

  void clear() noexcept {
    visits_.clear();
    links_.clear();
    records_.clear();
    marks_.clear();
  }

  /// Forgets the first `count` visits, so that the indexes of the others fall by that. Needs a DAG
  /// that keeps no links.
  void drop_visits(Index count) { visits_.erase(visits_.begin(), visits_.begin() + count); }

  [[nodiscard]] bool keeps_links() const noexcept { return keeps_links_; }
  [[nodiscard]] Index size() const noexcept { return static_cast<Index>(visits_.size()); }
  [[nodiscard]] const Visit& visit(Index index) const noexcept { return visits_[index]; }
  [[nodiscard]] const Link& link(Index index) const noexcept { return links_[index]; }
  [[nodiscard]] const Word* record(Index link) const noexcept {
    return records_.empty() ? nullptr : records_[link];
  }
  [[nodiscard]] Mark mark(Index link) const noexcept {
    return link < marks_.size() ? marks_[link] : 0;
  }

  /// Says that the first walks into these visits will be read next, and uses up the list. For
  /// visits that lie far apart: it fetches a step of all the walks at a time, so the waits overlap.
  void prefetch_walks(std::span<Index> visits, std::size_t steps = SIZE_MAX) const noexcept;

  /// Says that all walks into these visits will be read next. It fetches their last few
  /// steps in the same way.
  void prefetch_links(Index first, Index last) const noexcept;

  /// Valid until the next visit is added.
  [[nodiscard]] std::span<const Visit> visits(Index first, Index last) const noexcept {
    return {visits_.data() + first, visits_.data() + last};
  }

 private:
  void set_mark(Index link, Mark mark);

  bool keeps_links_;
  std::pmr::vector<Visit> visits_;
  std::pmr::vector<Link> links_;
  std::pmr::vector<const Word*> records_;  ///< by link, if edges have records
  std::pmr::vector<Mark> marks_;           ///< by link, as far as one has any
};

/// Lists the walks into one visit. Every chain of links reaches the start, so each walk takes time
/// linear in its length.
class WalkReader {
 public:
  /// If the visits are of the vertices of a line graph, `line_graph` is that, and otherwise null.
  WalkReader(const WalkDag& dag, const LineGraph* line_graph, SearchContext& context)
      : dag_(dag),
        line_graph_(line_graph),
        context_(context),
        links_(&context.budget),
        walk_(context.budget) {}

  /// Call when the DAG is cleared.
  void forget() noexcept { first_links_ = 0; }
  /// Goes to the first walk into `visit`, which is `length` steps from the start.
  void open(Index visit, std::size_t length);
  /// Goes to another; false if there is none.
  bool next();

  [[nodiscard]] const Path& walk() const noexcept { return walk_; }

 private:
  [[nodiscard]] NodeId node_of(Index visit) const noexcept {
    const NodeId node = dag_.visit(visit).node;
    return line_graph_ != nullptr ? line_graph_->node_of(node) : node;
  }
  Index take(std::size_t step, Index link);
  void take_first_links(Index visit, std::size_t length);

  const WalkDag& dag_;
  const LineGraph* line_graph_;
  SearchContext& context_;
  std::pmr::vector<Index> links_;  ///< the one taken for each step of `walk_`
  /// How many of `links_`, from the start, are the first link of their visit. A later walk that
  /// comes to one of those has the same steps before it, and need not write them again.
  std::size_t first_links_ = 0;
  Path walk_;
};

}  // namespace pathfinder::pathmodes
