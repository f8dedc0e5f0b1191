#pragma once

#include <array>
#include <optional>
#include <string>

#include "pathmodes/request.hpp"
#include "pathmodes/single_source.hpp"
#include "pathmodes/starts.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// The ends that paths must have. An end with no value is free.
struct Ends {
  std::optional<NodeId> first;
  std::optional<NodeId> last;
  /// With both free: only paths that end where they start.
  bool equal = false;
  /// A hint, with both fixed: the next searches will probably have the same `first`, rather than
  /// the same `last`. What is known about the end that recurs is kept.
  bool first_recurs = false;
};

/// The paths of one pattern in one graph: the way into this library. For one thread.
///
///     PathFinder finder(request, context);
///     finder.open({.first = 7});
///     while (finder.next()) use(finder.path());
///
/// The search is lazy: `open` and `next` do little more work than the next path needs. Both throw
/// when the context's budget runs out or it is cancelled, and throw InputError if the automaton
/// grows past its limit. After that the finder can only be destroyed.
///
/// The path of no steps joins a given end to itself even if the graph lacks that node.
class PathFinder {
 public:
  /// `context` and the request's rules outlive this. Throws InputError if the expression is past
  /// the limits of Positions.
  PathFinder(Request request, SearchContext& context);

  /// Starts anew. This is cheap, and reuses the memory of earlier searches.
  void open(const Ends& ends);

  /// Goes to the next selected path; false if there is none. Needs an earlier `open`. Under
  /// Output::kCounts, one call may stand for several paths with the same ends (see `count`), and a
  /// pair of ends may come more than once.
  ///
  /// Under any selector but ALL, the paths of a pair of ends are consecutive, and best first.
  ///
  /// While SearchContext::should_pause holds, false means only "none yet".
  bool next() {
    PATHFINDER_DEBUG_CHECK(search_ != nullptr);
    return search_->next() || next_start();
  }

  [[nodiscard]] NodeId first() const noexcept { return is_forward() ? start_ : search_->end(); }
  [[nodiscard]] NodeId last() const noexcept { return is_forward() ? search_->end() : start_; }
  /// From `first` to `last`. Needs Output::kPaths. Valid until the next call.
  [[nodiscard]] const Path& path();
  /// Under Selector::kCheapest its cost, else its length. Needs Output::kPaths, but builds no path.
  [[nodiscard]] double weight() const { return search_->weight(); }
  /// How many paths the last `next` stands for.
  [[nodiscard]] const Count& count() const noexcept { return search_->count(); }

  [[nodiscard]] bool matches_empty_path() const noexcept { return plan_.lengths.min == 0; }
  /// Whether, but for the rules, a search between these ends would find the same if each set of
  /// parallel edges were one edge.
  [[nodiscard]] bool can_merge_parallel_edges(const Ends& ends) const noexcept;

  /// The method, and the shortcuts taken so far, in words for a query plan.
  [[nodiscard]] std::string describe() const;

 private:
  [[nodiscard]] bool is_forward() const noexcept { return heading_ == Heading::kForward; }
  Product& product(Heading heading) noexcept {
    return heading == Heading::kForward ? forward_ : backward_;
  }
  void open_free(bool equal_ends);
  void set_heading(Heading heading);
  bool next_start();

  SearchContext& context_;
  SingleSource::Plan plan_;
  std::array<bool, 2> reads_ends_;  ///< by heading: the end that a search leads to
  Positions positions_;
  Product forward_;
  Product backward_;
  std::array<std::optional<SingleSource>, 2> searches_;  ///< by heading

  Heading heading_ = Heading::kForward;
  SingleSource* search_ = nullptr;
  NodeId start_ = 0;
  std::optional<Starts> starts_;  ///< with both ends free
  bool equal_ends_ = false;
  Path reversed_;
};

}  // namespace pathfinder::pathmodes
