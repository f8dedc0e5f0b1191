#pragma once

#include <map>
#include <memory>
#include <optional>
#include <tuple>

#include "pathmodes/graph.hpp"
#include "query/exec/thread_context.hpp"
#include "rdf_store/edge_set.hpp"
#include "rdf_store/node_cursor.hpp"
#include "rdf_store/node_test.hpp"

namespace pathfinder::query::exec {

class StoreRelation;

/// The merge of some graphs of a snapshot, as a path search sees it. Nodes and labels are the bits
/// of their term ids.
class StoreGraph final : public pathmodes::Graph {
 public:
  /// `context` outlives this. With `reifiers`, edges have the records that it asks for. With
  /// `between_nodes`, it has only the nodes and edges of the property graph.
  StoreGraph(const ThreadContext& context, rdf_store::GraphSet graphs,
             std::optional<rdf_store::Reifiers> reifiers = {}, bool between_nodes = false);
  ~StoreGraph() override;

  pathmodes::Relation& relation(std::optional<pathmodes::Label> label, bool inverse) override;
  std::unique_ptr<pathmodes::NodeSource> nodes() override;
  [[nodiscard]] pathmodes::NodeId dense_bound() const override;

  /// As `relation`, with rows in the order of this property, if any.
  pathmodes::Relation& sorted_relation(std::optional<pathmodes::Label> label, bool inverse,
                                       std::optional<std::size_t> sort_by);

  /// Whether the term is the subject or the object of some triple, or a node of the property graph.
  bool has_node(TermId term);
  /// That of one of the parallel edges of a triple; kNoTerm if it has none.
  TermId any_reifier(const rdf_store::TripleIds& triple);

 private:
  const ThreadContext& context_;
  rdf_store::GraphSet graphs_;
  std::optional<rdf_store::Reifiers> reifiers_;
  bool between_nodes_;
  std::map<std::tuple<TermId, bool, std::optional<std::size_t>>, std::unique_ptr<StoreRelation>>
      relations_;
  std::optional<rdf_store::NodeCursor> probe_;
  std::optional<rdf_store::NodeTest> node_test_;
  struct ReifierFinder;
  std::unique_ptr<ReifierFinder> reifier_finder_;
};

}  // namespace pathfinder::query::exec
