#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/operators.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::exec {
namespace {

class GraphNames final : public FlatMap {
 public:
  GraphNames(Wiring& wiring, const plan::GraphNames& step)
      : FlatMap(wiring), name_(step.name), graphs_(step.graphs), held_(wiring.context.budget) {}

 private:
  void begin(Row /*row*/) override { position_ = 0; }

  Progress expand(Row row, BatchBuffer& out) override {
    if (const TermId given = name_.in(row); given != kNoTerm) {
      const std::optional<TermId> graph = context().terms.stored(given);
      if (graph && exists(*graph)) out.push(row);
      return Progress::kRowDone;
    }
    if (!names_) list_names();
    for (; position_ < names_->size(); ++position_) {
      if (out.full()) return Progress::kPaused;
      out.push(row)[name_.variable] = (*names_)[position_];
    }
    return Progress::kRowDone;
  }

  bool exists(TermId graph) {
    if (graph != last_found_ && !(graphs_.contains(graph) && context().snapshot.has_graph(graph))) {
      return false;
    }
    last_found_ = graph;
    return true;
  }

  void list_names() {
    if (graphs_.is_complement()) {
      names_ = context().snapshot.named_graphs();
      std::erase_if(*names_, [&](TermId graph) { return !graphs_.contains(graph); });
    } else {
      names_.emplace(graphs_.listed().begin(), graphs_.listed().end());
      std::erase_if(*names_, [&](TermId graph) { return !exists(graph); });
    }
    held_.resize(names_->size() * sizeof(TermId));
  }

  Slot name_;
  const rdf_store::GraphSet& graphs_;
  std::optional<std::vector<TermId>> names_;
  support::Reservation held_;
  std::size_t position_ = 0;
  TermId last_found_ = kNoTerm;
};

}  // namespace

OperatorPtr make_graph_names(Wiring wiring, const plan::GraphNames& step) {
  return std::make_unique<GraphNames>(wiring, step);
}

}  // namespace pathfinder::query::exec
