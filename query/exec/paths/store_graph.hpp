#pragma once

#include <map>
#include <memory>
#include <optional>

#include "pathmodes/graph.hpp"
#include "query/exec/thread_context.hpp"
#include "rdf_store/node_cursor.hpp"

namespace pathfinder::query::exec {

class StoreRelation;

/// The merge of some graphs of a snapshot, as a path search sees it. Nodes and labels are the bits
/// of their term ids.
class StoreGraph final : public pathmodes::Graph {
 public:
  /// `context` outlives this.
  StoreGraph(const ThreadContext& context, rdf_store::GraphSet graphs);
  ~StoreGraph() override;

  pathmodes::Relation& relation(std::optional<pathmodes::Label> label, bool inverse) override;
  std::unique_ptr<pathmodes::NodeSource> nodes() override;
  [[nodiscard]] pathmodes::NodeId dense_bound() const override;

  /// Whether the term is the subject or the object of some triple.
  bool has_node(TermId term);

 private:
  const ThreadContext& context_;
  rdf_store::GraphSet graphs_;
  std::map<std::pair<TermId, bool>, std::unique_ptr<StoreRelation>> relations_;
  std::optional<rdf_store::NodeCursor> probe_;
};

}  // namespace pathfinder::query::exec
