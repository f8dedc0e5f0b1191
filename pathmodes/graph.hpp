#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace pathfinder::pathmodes {

using NodeId = std::uint64_t;
using Label = std::uint64_t;

/// An edge may have a *record* of some words, which lasts as long as the graph. The first word
/// tells it from the other edges with the same ends and label. Only the rules of a Request read the
/// rest.
using Word = std::uint64_t;

/// The records of consecutive edges. If they have none, each is null.
struct Records {
  const Word* first = nullptr;
  std::size_t width = 0;

  const Word* operator[](std::size_t index) const noexcept { return first + index * width; }
  [[nodiscard]] Records from(std::size_t index) const noexcept { return {(*this)[index], width}; }
};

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
  /// In a Relation of every label, `labels[i]` is the label of the edge to `nodes[i]`, and the
  /// edges are sorted by label. Otherwise empty.
  std::span<const Label> labels;
  /// A Relation of one label with 32-bit ids may fill this instead of `nodes`, to save a copy.
  std::span<const std::uint32_t> narrow_nodes;

  Records records;

  bool has_more = false;  ///< this is only a piece of the row

  /// Calls `visit` with whichever span has the nodes.
  template <typename Visit>
  void with_nodes(Visit&& visit) const {
    narrow_nodes.empty() ? visit(nodes) : visit(narrow_nodes);
  }
};

/// The edges of a relation of one label, in the order of the key by which its rows are sorted. Each
/// span has an entry for each edge, and lasts as long as the graph.
struct Stream {
  std::span<const Word> keys;
  std::span<const std::uint32_t> sources;
  std::span<const std::uint32_t> targets;
  std::span<const std::uint32_t> places;  ///< among `records`
  Records records;
  NodeId node_bound = 0;          ///< above all sources and targets
  std::span<const NodeId> stale;  ///< sorted; the edges out of these are known only to `row`
};

/// The rows of a relation as stretches of one array, for a search that reads many at a time. They
/// have no labels. Immutable, so any thread may read them.
class RowArrays {
 public:
  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  virtual ~RowArrays() = default;

  /// Sets `out[i]` to the row of `nodes[i]`, and starts to load its targets. Takes any ids. A few
  /// hundred at once let the waits for memory overlap.
  virtual void find(std::span<const NodeId> nodes, std::span<Range> out) const noexcept = 0;

  std::span<const std::uint32_t> targets;
  NodeId node_bound = 0;          ///< above all `targets`
  Records records;                ///< beside `targets`
  std::span<const NodeId> stale;  ///< sorted; the edges out of these are known only to `row`
};

/// The edges of one label, or of every label, followed in one direction.
///
/// The relation chooses between disk and memory, and may switch in the middle of a search.
class Relation {
 public:
  virtual ~Relation() = default;

  /// Takes any id. Valid until the next call on this relation, but for the records.
  virtual Row row(NodeId node) = 0;
  /// The same in pieces, so that a hub's row on disk need not be copied to memory whole. After a
  /// piece that `has_more`, the next call on this relation may be `next_piece`.
  virtual Row first_piece(NodeId node) { return row(node); }
  virtual Row next_piece() { return {}; }

  /// The nodes whose row is not empty.
  virtual std::unique_ptr<NodeSource> sources() = 0;

  // The calls below are estimates and hints. They affect the speed of a search, not its answers.

  /// An estimate of the length of the row, which is cheap even if the row is long.
  virtual std::uint64_t degree(NodeId node) = 0;
  /// Estimates, which are 0 only if the relation is empty.
  struct Size {
    std::uint64_t edges = 0;
    std::uint64_t sources = 0;
  };
  virtual Size size() = 0;
  /// Announces that about this many rows will be read. Returns whether they will come from memory.
  virtual bool expect(std::uint64_t rows) = 0;
  /// Says that these rows will be asked for next.
  virtual void prefetch(std::span<const NodeId> nodes) = 0;

  /// Empty unless the relation has one in memory.
  virtual std::optional<Stream> stream() { return std::nullopt; }
  /// Null unless the relation has them in memory. They last as long as the graph.
  virtual const RowArrays* arrays() { return nullptr; }
};

/// A directed graph with labelled edges, which does not change while it is searched.
class Graph {
 public:
  virtual ~Graph() = default;

  /// With no `label`, the edges of every label. Lives as long as the graph.
  virtual Relation& relation(std::optional<Label> label, bool inverse) = 0;
  /// Every node that has an edge, in or out.
  virtual std::unique_ptr<NodeSource> nodes() = 0;
  /// Most nodes are numbered below this, so that an array can stand in for a hash table. It may
  /// change as more of the graph is read.
  [[nodiscard]] virtual NodeId dense_bound() const = 0;
};

}  // namespace pathfinder::pathmodes
