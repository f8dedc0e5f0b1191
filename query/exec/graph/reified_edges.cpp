#include <algorithm>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <optional>
#include <utility>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/graph/operators.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/stored_ids.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::TripleIds;

/// Goes from an edge to its ends. One reifier may stand for several triples.
class ReifiedEdges final : public FlatMap {
 public:
  ReifiedEdges(Wiring& wiring, const plan::Edges& step)
      : FlatMap(wiring),
        step_(step),
        match_(*step.match),
        test_(context().environment.property_graph()->node_test()),
        held_(context().budget, 2 * kCursorBytes),
        by_reifier_(open()),
        by_start_(open()),
        found_(&context().budget) {}

 private:
  struct Found {
    TripleIds triple;
    bool backwards;
  };

  rdf_store::QuadCursor open() {
    return {context().snapshot, rdf_store::Permutation::kSpo, step_.sets.front().graphs,
            rdf_store::Graphs::kMerged, &context().cancellation};
  }

  void begin(Row row) override {
    found_.clear();
    position_ = 0;
    const TermId edge = stored_id(row[match_.reifier], context().terms);
    reifier_ = QueryTerms::is_triple(edge) ? rdf_store::boolean_id(false) : edge;
    if (QueryTerms::is_triple(edge)) {
      if (!has_reifier(edge)) add(edge);
      return;
    }
    by_reifier_.seek({edge, test_.reifies()});
    for (auto tuples = by_reifier_.next(); !tuples.empty(); tuples = by_reifier_.next()) {
      context().cancellation.check();
      for (const rdf_store::Tuple& tuple : tuples) add(tuple[2]);
    }
  }

  bool has_reifier(TermId triple) {
    if (!by_triple_) {
      held_.grow(kCursorBytes);
      by_triple_.emplace(context().snapshot, rdf_store::Permutation::kPos,
                         step_.sets.front().graphs);
    }
    by_triple_->seek({test_.reifies(), triple});
    return !by_triple_->next().empty();
  }

  void add(TermId term) {
    const std::optional<TripleIds> triple = context().terms.parts(term);
    const auto takes = [&](const rdf_store::EdgeSet& set) { return set.takes((*triple)[1]); };
    if (!triple || std::ranges::none_of(step_.sets, takes)) return;
    by_start_.seek(*triple);
    if (by_start_.next().empty() || !test_.is_edge((*triple)[0], (*triple)[1], (*triple)[2]))
      return;
    found_.push_back({*triple, false});
    if (match_.backwards && (*triple)[0] != (*triple)[2]) found_.push_back({*triple, true});
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; position_ < found_.size(); ++position_) {
      const auto [triple, backwards] = found_[position_];
      const TermId from = triple[backwards ? 2 : 0];
      const TermId to = triple[backwards ? 0 : 2];
      const auto fits = [&](Variable end, TermId node) {
        return row[end] == kNoTerm || context().terms.same(row[end], node);
      };
      if (!fits(match_.from, from) || !fits(match_.to, to)) continue;
      if (match_.from == match_.to && from != to) continue;
      if (out.full()) return Progress::kPaused;
      const OpenRow joined = out.push(row);
      const auto set = [&](Variable variable, TermId value) {
        if (out.variables().contains(variable)) joined[variable] = value;
      };
      set(match_.from, from);
      set(match_.to, to);
      set(match_.type, triple[1]);
      set(match_.reifier, reifier_);
      if (match_.backwards) set(*match_.backwards, rdf_store::boolean_id(backwards));
    }
    return Progress::kRowDone;
  }

  const plan::Edges& step_;
  const algebra::EdgeMatch& match_;
  rdf_store::NodeTest& test_;
  support::Reservation held_;
  rdf_store::QuadCursor by_reifier_;
  rdf_store::QuadCursor by_start_;
  std::optional<rdf_store::QuadCursor> by_triple_;

  // For the row in hand.
  TermId reifier_ = kNoTerm;
  std::pmr::vector<Found> found_;
  std::size_t position_ = 0;
};

}  // namespace

OperatorPtr make_reified_edges(Wiring wiring, const plan::Edges& step) {
  PATHFINDER_CHECK(step.anchor == plan::Edges::Anchor::kReifier);
  return std::make_unique<ReifiedEdges>(wiring, step);
}

}  // namespace pathfinder::query::exec
