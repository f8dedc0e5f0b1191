#pragma once

#include <array>
#include <optional>
#include <string>

#include "pathmodes/many/many_sources.hpp"
#include "pathmodes/request.hpp"
#include "pathmodes/single_source.hpp"
#include "pathmodes/starts.hpp"
#include "pathmodes/walks/pair_search.hpp"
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
  ///
  /// With one end fixed, `later` may give that end of the searches that will follow. They may then
  /// be done together.
  void open(const Ends& ends, const LaterStarts& later = {});
  /// How many searches like the last it would now do together; 0 if that does not pay.
  [[nodiscard]] std::size_t group_size() const noexcept {
    return many_ != nullptr ? many_->group_size() : 0;
  }

  /// Splits a search with two free, different ends into searches with one end fixed, for a caller
  /// that shares them out. Call it after `open`, in place of `next`; empty after the last.
  std::optional<Ends> next_part();

  /// Goes to the next selected path; false if there is none. Needs an earlier `open`. Under
  /// Output::kCounts, one call may stand for several paths with the same ends (see `count`), and a
  /// pair of ends may come more than once.
  ///
  /// Under any selector but ALL, the paths of a pair of ends are consecutive, and best first.
  ///
  /// While SearchContext::should_pause holds, false means only "none yet".
  bool next() { return (source_ == Source::kSingle && search_->next()) || next_otherwise(); }

  /// An end that the request does not read is arbitrary, but the two are equal only if they are so.
  [[nodiscard]] NodeId first() const noexcept { return is_forward() ? start_ : end(); }
  [[nodiscard]] NodeId last() const noexcept { return is_forward() ? end() : start_; }
  /// From `first` to `last`. Needs Output::kPaths. Valid until the next call.
  [[nodiscard]] const Path& path();
  /// Under Selector::kCheapest its cost, else its length. Needs Output::kPaths, but builds no path.
  [[nodiscard]] double weight() const {
    return source_ == Source::kSingle ? search_->weight() : static_cast<double>(length_);
  }
  /// Needs Request::needs_lengths.
  [[nodiscard]] std::uint64_t length() {
    return source_ == Source::kSingle ? search_->length() : length_;
  }
  /// How many paths the last `next` stands for.
  [[nodiscard]] const Count& count() const noexcept {
    return source_ == Source::kSingle ? search_->count() : count_;
  }

  [[nodiscard]] bool matches_empty_path() const noexcept { return plan_.lengths.min == 0; }
  /// Whether, but for the rules, a search between these ends would find the same if each set of
  /// parallel edges were one edge.
  [[nodiscard]] bool can_merge_parallel_edges(const Ends& ends) const noexcept;

  /// The search that has the current path, if that is on a table of costs; else null.
  [[nodiscard]] TableSearch* table_search() const noexcept {
    return source_ == Source::kSingle ? search_->table_search() : nullptr;
  }
  /// Makes that table, as the constructor of CostTable does. Needs Selector::kCheapest.
  [[nodiscard]] std::unique_ptr<SharedTable> tabulate(std::uint64_t expected_arcs,
                                                      support::MemoryBudget& memory) {
    return std::make_unique<SharedTable>(forward_, expected_arcs, context_, memory);
  }

  /// The method, and the shortcuts taken so far, in words for a query plan.
  [[nodiscard]] std::string describe() const;

 private:
  /// What gives the paths from `start_`.
  enum class Source : std::uint8_t { kNothing, kSingle, kPair, kGroup };

  [[nodiscard]] bool is_forward() const noexcept { return heading_ == Heading::kForward; }
  [[nodiscard]] NodeId end() const noexcept {
    return source_ == Source::kSingle ? search_->end() : end_;
  }
  Product& product(Heading heading) noexcept {
    return heading == Heading::kForward ? forward_ : backward_;
  }
  void choose_method(const Request& request);
  void open_free(bool equal_ends);
  [[nodiscard]] Heading heading_between_free_ends();
  void open_pair(NodeId first, NodeId last);
  void open_from(NodeId start, const LaterStarts& later);
  void open_single(NodeId start, std::optional<NodeId> target);
  void set_heading(Heading heading);
  void expect_searches(std::uint64_t searches);
  bool next_otherwise();
  bool next_in_group();
  bool open_next_start();

  SearchContext& context_;
  SingleSource::Plan plan_;
  Output output_;                      ///< as requested; that of the plan also yields the lengths
  std::array<bool, 2> reads_far_end_;  ///< by heading
  std::uint64_t expected_searches_;
  bool takes_one_shortest_walk_ = false;  ///< between any two different ends
  Positions positions_;
  Product forward_;
  Product backward_;
  std::optional<TableSearch> tables_;
  std::array<std::optional<SingleSource>, 2> searches_;  ///< by heading
  std::array<std::optional<ManySources>, 2> groups_;     ///< likewise
  std::optional<PairSearch> pair_;

  Heading heading_ = Heading::kForward;
  SingleSource* search_ = nullptr;
  ManySources* many_ = nullptr;  ///< null if the request allows none
  Source source_ = Source::kNothing;
  NodeId start_ = 0;
  std::optional<Starts> starts_;  ///< with both ends free
  bool equal_ends_ = false;
  std::optional<std::uint64_t> work_at_open_;  ///< while a search that `many_` could do is open
  bool owes_closed_path_ = false;              ///< after the other ends of a group

  // The current path, unless `search_` has it.
  NodeId end_ = 0;
  std::uint64_t length_ = 0;
  Count count_;
  Path path_;
};

}  // namespace pathfinder::pathmodes
