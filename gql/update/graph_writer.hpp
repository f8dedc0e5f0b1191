#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "gql/update/update.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// Creates and changes nodes and edges, as the triples that docs/gql.md gives for them.
///
/// All ids are canonical ones of the workspace, and no element is a deleted one.
class GraphWriter {
 public:
  /// Both outlive this.
  GraphWriter(Workspace& workspace, Changes& changes);

  TermId add_node(std::span<const TermId> labels);
  /// The edge is its triple term if it can do without a reifier.
  TermId add_edge(const TripleIds& triple, bool needs_reifier);

  /// `literal` takes the place of all that the key had; kNoTerm removes the property.
  void set_property(TermId element, TermId key, TermId literal);
  /// Removes each property whose key is not in `kept`, which is sorted.
  void remove_other_properties(TermId element, std::span<const TermId> kept);
  void set_label(TermId node, TermId label, bool is_on);

  /// Sees to it that a node which has lost triples stays one.
  void keep_node(TermId node);

  TermId iri(std::string_view iri);
  bool is_literal(TermId id);

  /// Hears of the label or the key in each change that an element really undergoes.
  std::function<void(TermId)> on_change;

 private:
  TermId new_iri(const std::string& start);
  TermId add_reifier(TermId triple_term);
  bool has_reifier(TermId triple_term);

  Workspace& workspace_;
  Changes& changes_;
  std::string node_start_;
  std::string edge_start_;
  std::uint64_t next_number_ = 1;
};

}  // namespace pathfinder::gql::update
