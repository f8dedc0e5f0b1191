#include <algorithm>
#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/operators.hpp"
#include "query/exec/matching/stored_ids.hpp"
#include "rdf_store/adjacency_reader.hpp"

namespace pathfinder::query::exec {
namespace {

using Nodes = std::span<const TermId>;

/// The part of `sorted` from `least` on, in time logarithmic in the distance skipped.
Nodes skip_to(Nodes sorted, TermId least) {
  std::size_t step = 1;
  while (step < sorted.size() && sorted[step] < least) step *= 2;
  const Nodes window = sorted.first(std::min(step, sorted.size())).subspan(step / 2);
  const auto found = std::lower_bound(window.begin(), window.end(), least);
  return sorted.subspan(step / 2 + (found - window.begin()));
}

class LeapfrogJoin final : public FlatMap {
 public:
  LeapfrogJoin(Wiring& wiring, const plan::Neighbours& step)
      : FlatMap(wiring),
        target_(step.target),
        gives_target_(wiring.columns.contains(target_)),
        held_(wiring.context.budget, step.links.size() * kCursorBytes) {
    for (const plan::Link& link : step.links) {
      anchors_.push_back(link.anchor);
      readers_.emplace_back(wiring.context.snapshot, link.edges, wiring.context.budget,
                            wiring.context.cancellation);
    }
    lists_.resize(step.links.size());
  }

 private:
  /// The neighbours of an anchor, which stay while consecutive rows share it.
  struct List {
    TermId anchor = kNoTerm;
    Nodes all;
    Nodes rest;
  };

  void begin(Row row) override {
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      const TermId anchor = stored_id(row[anchors_[i]], context().terms);
      if (lists_[i].anchor != anchor) lists_[i].all = readers_[i].neighbours(anchor);
      lists_[i].anchor = anchor;
      lists_[i].rest = lists_[i].all;
    }
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (const TermId given = row[target_]; given != kNoTerm) {
      const TermId node = stored_id(given, context().terms);
      const auto has_node = [&](const List& list) {
        return std::binary_search(list.all.begin(), list.all.end(), node);
      };
      if (std::all_of(lists_.begin(), lists_.end(), has_node)) out.push(row);
      return Progress::kRowDone;
    }
    Nodes& first = lists_.front().rest;
    while (!first.empty() && (lists_.size() == 1 || leap())) {
      if (out.room() == 0) return Progress::kPaused;
      const OpenRow joined = out.push(row);
      if (gives_target_) joined[target_] = first.front();
      first = first.subspan(1);
    }
    return Progress::kRowDone;
  }

  /// Moves every list to the next node that all of them have. False if there is none.
  bool leap() {
    TermId node = lists_.front().rest.front();
    for (std::size_t agreed = 1, i = 1; agreed < lists_.size(); i = (i + 1) % lists_.size()) {
      Nodes& rest = lists_[i].rest;
      rest = skip_to(rest, node);
      if (rest.empty()) return false;
      agreed = rest.front() == node ? agreed + 1 : 1;
      node = rest.front();
    }
    return true;
  }

  [[nodiscard]] std::string method() const override {
    return readers_.front().on_arrays() ? "adjacency arrays" : "seeks";
  }

  Variable target_;
  bool gives_target_;
  support::Reservation held_;
  std::vector<Variable> anchors_;
  std::vector<rdf_store::AdjacencyReader> readers_;
  std::vector<List> lists_;
};

}  // namespace

OperatorPtr make_leapfrog_join(Wiring wiring, const plan::Neighbours& step) {
  return std::make_unique<LeapfrogJoin>(wiring, step);
}

}  // namespace pathfinder::query::exec
