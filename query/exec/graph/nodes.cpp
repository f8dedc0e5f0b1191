#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/graph/operators.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/stored_ids.hpp"
#include "query/exec/row_filter.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/id_bitmap.hpp"
#include "rdf_store/node_test.hpp"

namespace pathfinder::query::exec {
namespace {

class NodeFilter final : public RowFilter {
 public:
  NodeFilter(Wiring& wiring, const plan::Nodes& step)
      : RowFilter(wiring),
        step_(step),
        test_(context().environment.property_graph()->node_test()) {}

 private:
  void select(Batch batch, Selection& rows) override {
    const auto nodes = stored_ids(batch.column(step_.node), context().terms, room_);
    if (step_.is_subject) return test_.keep_possible_nodes(nodes, rows);
    keep_if(rows, [&](std::uint32_t row) { return test_.is_node(nodes[row]); });
  }

  const plan::Nodes& step_;
  rdf_store::NodeTest& test_;
  std::vector<TermId> room_;
};

class NodeScan final : public FlatMap {
 public:
  NodeScan(Wiring& wiring, const plan::Nodes& step)
      : FlatMap(wiring),
        step_(step),
        graph_(*context().environment.property_graph()),
        held_(context().budget, 2 * kCursorBytes),
        given_(context().budget) {}

 private:
  void begin(Row /*row*/) override {
    pending_ = {};
    all_.reset();
    sources_.reset();
    next_set_ = 0;
    given_.clear();
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (const TermId given = row[step_.node]; given != kNoTerm) {
      if (graph_.is_node(given)) out.push(row);
      return Progress::kRowDone;
    }
    while (!pending_.empty() || read_more()) {
      if (out.full()) return Progress::kPaused;
      const std::size_t first = out.size();
      const std::size_t count = std::min(pending_.size(), out.room());
      out.grow(count);
      for (const Variable variable : out.variables())
        std::fill_n(out.column(variable).data() + first, count, row[variable]);
      std::copy_n(pending_.begin(), count, out.column(step_.node).data() + first);
      pending_ = pending_.subspan(count);
    }
    return Progress::kRowDone;
  }

  /// Sets `pending_`, which may stay empty. False at the end.
  bool read_more() {
    context().cancellation.check();
    return step_.sources.empty() ? read_nodes() : read_sources();
  }

  bool read_nodes() {
    if (!all_) all_.emplace(context().snapshot, step_.graphs, context().cancellation);
    return !(pending_ = all_->next()).empty();
  }

  bool read_sources() {
    if (!sources_) {
      if (next_set_ == step_.sources.size()) return false;
      sources_.emplace(context().snapshot, step_.sources[next_set_++], context().budget,
                       context().cancellation);
    }
    pending_ = sources_->next();
    if (pending_.empty()) sources_.reset();
    if (step_.sources.size() == 1) return true;
    kept_.clear();
    std::ranges::copy_if(pending_, std::back_inserter(kept_),
                         [&](TermId id) { return given_.insert(id); });
    pending_ = kept_;
    return true;
  }

  const plan::Nodes& step_;
  PropertyGraph& graph_;
  support::Reservation held_;

  // For the row in hand.
  std::optional<rdf_store::GraphNodeCursor> all_;
  std::optional<rdf_store::SourceCursor> sources_;
  std::size_t next_set_ = 0;
  rdf_store::IdBitmap given_;
  std::vector<TermId> kept_;
  std::span<const TermId> pending_;
};

}  // namespace

OperatorPtr make_nodes(Wiring wiring, const plan::Nodes& step) {
  if (step.is_test) return std::make_unique<NodeFilter>(wiring, step);
  return std::make_unique<NodeScan>(wiring, step);
}

}  // namespace pathfinder::query::exec
