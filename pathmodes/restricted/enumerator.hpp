#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/restricted/distance_bound.hpp"
#include "pathmodes/restricted/rounds.hpp"
#include "pathmodes/restricted/used.hpp"

namespace pathfinder::pathmodes {

/// Depth-first search of the product, for TRAIL, SIMPLE, ACYCLIC and bounded ALL WALK. It keeps one
/// path, and never takes a step that Used blocks.
///
/// Three things keep it from trying every path. Rounds bounds the weight. DistanceBound says how
/// much weight must remain, so that a step is taken only if an answer may lie behind it. And when a
/// branch keeps failing, DistanceBound tests it again without what the path has used, and the
/// search jumps back to the last place that still leads somewhere.
class Enumerator {
 public:
  struct Request {
    Restrictor restrictor = Restrictor::kTrail;
    Quota quota;
    Lengths lengths;  ///< of the paths wanted
    /// Under ALL, whether short paths should come early. That repeats some work, but plain
    /// depth-first order gives ever longer paths on a large graph.
    bool short_first = true;
  };

  /// All references but `request` outlive this.
  Enumerator(Product& product, Product& opposite, const Request& request, SearchContext& context);

  /// Starts anew. Any quota but that of ALL needs a `target`.
  void open(NodeId start, std::optional<NodeId> target);
  /// Goes to the next path; false if there is none, or for a pause (SearchContext::should_pause).
  bool next();

  /// Valid until the next call.
  [[nodiscard]] const Path& path();
  [[nodiscard]] double weight() const noexcept { return frames_.back().weight; }
  [[nodiscard]] NodeId end() const noexcept { return turned_ ? path_.start : path_.end(); }

 private:
  /// The path up to one of its nodes.
  struct PrefixEnd {
    Place place;
    double weight;
    std::size_t first_option;  ///< the steps from here that are yet to be tried start at this
    bool listed;
  };
  struct Option {
    Step step;
    State state;
  };

  double choose_ends(NodeId start, std::optional<NodeId> target, double beyond);
  bool begin_round();
  bool descend();
  void list_options();
  bool try_option(const Option& option);
  void push(const Option& option, double weight);
  void pop();
  bool is_answer();
  double retest(std::size_t frame);
  void backjump();

  Product& own_;
  Product& opposite_;
  Request request_;
  SearchContext& context_;
  Used used_;
  DistanceBound lookahead_;
  Rounds rounds_;

  bool turned_ = false;  ///< the search runs from the target to the start
  Product* product_ = nullptr;
  std::uint64_t longest_ = 0;
  std::optional<NodeId> target_;
  std::optional<NodeId> last_;  ///< a node that a path may enter though it be used, but not leave

  Path path_;
  Path turned_path_;
  std::pmr::vector<PrefixEnd> frames_;
  std::pmr::vector<Option> options_;

  std::size_t alive_ = 0;  ///< so many frames are known to lead to an answer, or at least a walk
  std::uint64_t patience_ = 0;
  std::uint64_t work_at_success_ = 0;
};

}  // namespace pathfinder::pathmodes
