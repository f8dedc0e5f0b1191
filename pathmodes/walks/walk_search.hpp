#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/walks/arrivals.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// Which walks a WalkSearch is to find, and what it keeps of them.
struct WalkRequest {
  Quota quota;
  std::uint64_t max_length = kUnbounded;
  bool readable = true;       ///< if not, the walks can be counted but not read
  bool exact_counts = false;  ///< if not, a count of 2^64 or more may be too low
  bool eager = false;         ///< a target may be given several times, each with its next walks
};

/// Finds the best walks from one node, a quota of them for each end, and gives them end by end.
///
/// A subclass is the order in which it visits places: by length or by cost.
class WalkSearch {
 public:
  virtual ~WalkSearch() = default;

  /// Starts anew. With a `target`, that is the only end.
  void open(NodeId start, std::optional<NodeId> target);

  /// Searches until all the walks to one more end are known. Null when there is none, or
  /// for a pause (SearchContext::should_pause).
  const End* next_end() {
    if (target_ && end_ != nullptr && end_->spent == request_.quota.k) return nullptr;
    while ((end_ = arrivals_.pop()) == nullptr && !exhausted_ && !context_.should_pause()) {
      exhausted_ = !advance();
      if (exhausted_) arrivals_.release_all();
    }
    rewind();
    return end_;
  }

  /// Goes to the next walk to the current end, best first; false after the last. Needs `readable`.
  bool next_walk();
  /// It is spelled out only when this asks for it, or when `next_walk` must go past it.
  const Path& walk();
  /// Its cost, or its length.
  [[nodiscard]] double weight() const { return weight_of(arrivals_[arrival_]); }
  /// Goes back to before the first walk.
  void rewind() noexcept { read_ = 0; }

  /// The length of the last walk.
  [[nodiscard]] Index last_length() const noexcept { return arrivals_[end_->last].length; }

 protected:
  WalkSearch(Product& product, const WalkRequest& request, SearchContext& context);

  [[nodiscard]] std::optional<NodeId> target() const noexcept { return target_; }

  void clear_dag() noexcept {
    dag_.clear();
    reader_.forget();
  }

  /// Offers the walks into a visit as an answer.
  void report(Index visit, Index length, const Count& walks) {
    const Place place = dag_.visit(visit).place();
    if (product_.accepts(place.state) && (!target_ || place.node == *target_)) {
      arrivals_.add(place.node, visit, length, walks);
    }
  }

  Product& product_;
  const WalkRequest request_;
  /// Where one walk is wanted, it does no harm to find that walk twice.
  const Branching branching_;
  SearchContext& context_;
  WalkDag dag_;

 private:
  virtual void start(NodeId start, std::optional<NodeId> target) = 0;
  /// Does a little more of the search; false if nothing was left.
  virtual bool advance() = 0;
  [[nodiscard]] virtual double weight_of(const Arrival& arrival) const { return arrival.length; }

  std::optional<NodeId> target_;
  Arrivals arrivals_;
  bool exhausted_ = true;
  const End* end_ = nullptr;
  WalkReader reader_;
  Index arrival_ = kNone;    ///< the one being read
  bool is_reading_ = false;  ///< the reader is at that arrival
  std::uint64_t read_ = 0;
};

}  // namespace pathfinder::pathmodes
