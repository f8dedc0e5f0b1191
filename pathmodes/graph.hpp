#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace pathfinder::pathmodes {

using NodeId = std::uint64_t;
using Label = std::uint64_t;

/// Hands out nodes, each once, a batch at a time.
class NodeSource {
 public:
  virtual ~NodeSource() = default;
  /// Empty at the end. Valid until the next call.
  virtual std::span<const NodeId> next() = 0;
};

/// The edges that leave one node, each once.
struct Row {
  std::span<const NodeId> nodes;
  /// Beside `nodes` and sorted, in a Relation of every label; else empty.
  std::span<const Label> labels;
  /// In a Relation of one label, this may stand in place of `nodes`, which saves widening them.
  std::span<const std::uint32_t> narrow_nodes;

  /// Calls `visit` with whichever span has the nodes.
  template <typename Visit>
  void with_nodes(Visit&& visit) const {
    narrow_nodes.empty() ? visit(nodes) : visit(narrow_nodes);
  }
};

/// The edges of one label, or of every label, followed in one direction.
///
/// How they are read is the relation's affair, and may change in the middle of a search.
class Relation {
 public:
  virtual ~Relation() = default;

  /// Takes any id. Valid until the next call on this relation.
  virtual Row row(NodeId node) = 0;
  /// The nodes whose row is not empty.
  virtual std::unique_ptr<NodeSource> sources() = 0;

  // The rest steers the search, and never changes an answer.

  /// About how long the row is, found without reading a long one.
  virtual std::uint64_t degree(NodeId node) = 0;
  /// About how large it is; 0 only if it is empty.
  struct Size {
    std::uint64_t edges = 0;
    std::uint64_t sources = 0;
  };
  virtual Size size() = 0;
  /// Says that about so many rows will be asked for. Returns whether they are then in memory.
  virtual bool expect(std::uint64_t rows) = 0;
  /// Says that these rows will be asked for next.
  virtual void prefetch(std::span<const NodeId> nodes) = 0;
};

/// A directed graph with labelled edges, which does not change while it is searched.
class Graph {
 public:
  virtual ~Graph() = default;

  /// With no `label`, the edges of every label. Lives as long as the graph.
  virtual Relation& relation(std::optional<Label> label, bool inverse) = 0;
  /// Every node that has an edge, in or out.
  virtual std::unique_ptr<NodeSource> nodes() = 0;
  /// Most nodes are numbered below this, so that an array can stand in for a hash table.
  [[nodiscard]] virtual NodeId dense_bound() const = 0;
};

}  // namespace pathfinder::pathmodes
