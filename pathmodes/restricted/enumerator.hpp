#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/restricted/cost_limit.hpp"
#include "pathmodes/restricted/distance_bound.hpp"
#include "pathmodes/restricted/iterative_deepening.hpp"
#include "pathmodes/restricted/used.hpp"

namespace pathfinder::pathmodes {

/// Depth-first search of the product, for TRAIL, SIMPLE, ACYCLIC and bounded ALL WALK. It keeps one
/// path, and never takes a step that Used blocks.
///
/// Three things keep it from trying every path:
/// - Iterative deepening limits the weight of the paths in each round.
/// - A step is pruned if its weight so far plus the DistanceBound exceeds that limit, as in IDA*.
/// - After much work without an answer, the path may have cut itself off from the target. The
///   search then tests which prefixes can still be completed, and *backjumps* to the longest.
class Enumerator {
 public:
  struct Request {
    Restrictor restrictor = Restrictor::kTrail;
    Quota quota;
    Lengths lengths;  ///< of the paths wanted
    /// Under ALL, whether short paths should come early. That repeats some work, but plain
    /// depth-first order gives ever longer paths on a large graph.
    bool short_first = true;

    double max_cost = kInfinity;  ///< paths that cost more are left out, before the quota
  };

  /// Which of two given ends the search runs from.
  enum class Origin : std::uint8_t {
    kCheaper,  ///< where the graph branches less, which takes a bidirectional search to tell
    /// With these two, the distances around the other end are kept for the next such search. As it
    /// may be the wrong end, the search sits out as much work as a hub will cost before it reads
    /// one.
    kStart,
    kTarget
  };
  /// A path in the heading of the product that it was found in.
  struct Found {
    const Path& path;
    Product& product;
  };

  /// All references but `request` outlive this.
  Enumerator(Product& product, Product& opposite, const Request& request, SearchContext& context);

  /// Starts anew. Any quota but that of ALL needs a `target`.
  void open(NodeId start, std::optional<NodeId> target, Origin origin);
  /// Goes to the next path. False if there is none, once the context's work reaches `until`, or for
  /// a pause (SearchContext::should_pause).
  bool next(std::uint64_t until);
  /// Whether it is known that no path is left.
  [[nodiscard]] bool is_over() const noexcept { return deepening_.is_over(); }

  /// Valid until the next call.
  [[nodiscard]] const Path& path();
  [[nodiscard]] double weight() const noexcept { return prefixes_.back().weight; }
  [[nodiscard]] NodeId end() const noexcept { return is_reversed_ ? path_.start : path_.end(); }
  [[nodiscard]] bool is_reversed() const noexcept { return is_reversed_; }
  [[nodiscard]] Found found() const noexcept { return {path_, *product_}; }
  /// The first so many steps of `found` are those of the path before it.
  [[nodiscard]] std::size_t steps_in_common() const noexcept { return steps_in_common_; }

  /// Whether `next` has given this path, which another search with the same request and ends found.
  [[nodiscard]] bool has_passed(const Found& found);

 private:
  /// An entry of the depth-first stack: the path up to one of its nodes.
  struct Prefix {
    ProductState product_state;
    double weight;
    std::size_t first_pending;  ///< where its untried steps begin in `pending_steps_`
    double cost;                ///< under `cost_limit_`
    bool is_expanded;           ///< whether its steps have been put there
    bool is_estimated = false;  ///< whether `must_save_up` has seen it
    bool is_sorted = false;     ///< whether `is_pending` has sorted them
  };
  /// A step that is yet to be tried, and the state of the automaton after it.
  struct PendingStep {
    Step step;
    State state;
  };

  double choose_ends(NodeId start, std::optional<NodeId> target, Origin origin, double limit);
  bool begin_round();
  bool descend();
  void expand_top();
  bool must_save_up(Prefix& prefix);
  bool try_step(const PendingStep& pending);
  void add_steps_that_follow(Succession& succession);
  [[nodiscard]] Memory memory_after(std::size_t length) const noexcept;
  void push(const PendingStep& pending, double weight, double cost);
  void pop();
  bool is_answer();
  double least_weight_through(std::size_t depth);
  void backjump();
  [[nodiscard]] double own_weight_of(const Found& found) const;
  bool is_pending(std::size_t depth, const Step& step);

  Product& own_;
  Product& opposite_;
  Request request_;
  SearchContext& context_;
  WorkMeter meter_;
  Used used_;
  DistanceBound distance_bound_;
  IterativeDeepening deepening_;
  std::optional<CostLimit> cost_limit_;  ///< by cost, `deepening_` has the limit

  bool is_reversed_ = false;  ///< the search runs from the target to the start
  Product* product_ = nullptr;
  std::uint64_t max_length_ = 0;
  std::optional<NodeId> target_;
  /// A path may enter this node even if it is used, but must then stop: the target, or the start of
  /// a SIMPLE path with a free end.
  std::optional<NodeId> final_node_;

  Path path_;
  Path reversed_path_;
  std::pmr::vector<Prefix> prefixes_;  ///< `prefixes_[i]` is the path after i steps
  std::pmr::vector<PendingStep> pending_steps_;
  std::size_t steps_in_common_ = 0;
  bool is_at_answer_ = false;

  /// How many prefixes, from the shortest on, are known to have a walk that completes them.
  std::size_t live_prefixes_ = 0;
  std::uint64_t patience_ = 0;  ///< the work without an answer that causes a backjump
  std::uint64_t work_at_success_ = 0;
  std::uint64_t tests_begin_at_ = 0;  ///< until this much work, only the quick bound is used

  bool saves_up_ = false;
  std::uint64_t work_to_save_ = 0;  ///< it sits out so much before it reads the next row
};

}  // namespace pathfinder::pathmodes
