#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rdf_store/graph_set.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::rdf_store {

class PrefixMap;
struct SnapshotState;

/// Exact counts over all graphs. A triple that is in two graphs counts as two quads.
struct Counts {
  std::uint64_t quads = 0;
  std::uint64_t subjects = 0;  ///< distinct
  std::uint64_t objects = 0;   ///< distinct

  friend bool operator==(const Counts&, const Counts&) = default;
};

struct PredicateCounts {
  TermId predicate = kNoTerm;
  Counts counts;
};

/// The store at one moment. Immutable and thread-safe.
///
/// Bulk reading goes through TermReader, QuadCursor, NodeCursor and AdjacencyReader, each of which
/// serves one thread and must not outlive its snapshot. All of them take any id: one that the
/// store does not know matches nothing.
class Snapshot {
 public:
  explicit Snapshot(std::unique_ptr<const SnapshotState> state);
  ~Snapshot();

  /// The id of a term, given as text (term.hpp). An inline value always has one; a blank node's
  /// label never does. For many terms, use a TermReader.
  [[nodiscard]] std::optional<TermId> find(std::string_view text) const;

  /// The ids of the dictionary are 1 up to, but not including, this.
  [[nodiscard]] std::uint64_t id_bound() const noexcept;

  /// How many triple terms there are. Their ids start at kFirstTripleTerm.
  [[nodiscard]] std::uint64_t triple_term_count() const noexcept;

  /// The format of the store, which `inline_id` needs.
  [[nodiscard]] int format() const noexcept;
  /// Grows with each commit that changes something.
  [[nodiscard]] std::uint64_t version() const noexcept;

  /// A short word of digits, letters and a dot. If two committed snapshots of any stores give the
  /// same one for a graph, it has the same quads in both. As a rule it changes only with the graph,
  /// and when the store is opened anew. With no graph, it stands for all of them.
  [[nodiscard]] std::string revision(std::optional<TermId> graph) const;

  /// The stored prefixes, which are read when first asked for. Valid while `*this` lives.
  [[nodiscard]] const PrefixMap& prefixes() const;

  [[nodiscard]] bool contains(const Quad& quad) const;

  /// A named graph exists from its creation or first quad until it is dropped, even while empty.
  [[nodiscard]] bool has_graph(TermId graph) const;
  /// Sorted by id.
  [[nodiscard]] std::vector<TermId> named_graphs() const;

  [[nodiscard]] Counts counts() const noexcept;
  [[nodiscard]] Counts counts(TermId predicate) const;
  /// How many of the quads are in named graphs.
  [[nodiscard]] std::uint64_t named_quads() const noexcept;
  [[nodiscard]] std::uint64_t predicate_count() const noexcept;
  /// Every predicate in use, sorted by id.
  [[nodiscard]] std::vector<PredicateCounts> predicates() const;

  /// True if a cursor on `graphs` lets every quad through, so that the counts above are exactly
  /// what it gives. `merged` stands for Graphs::kMerged. Reads nothing, and so may be false of a
  /// list that happens to hold every named graph.
  [[nodiscard]] bool is_all_in(const GraphSet& graphs, bool merged) const noexcept;

  /// About how many quads, in all graphs, start with `prefix`. Costs a few microseconds. Exact up
  /// to a few hundred, so 0 means none.
  [[nodiscard]] std::uint64_t estimate(Permutation permutation,
                                       std::span<const TermId> prefix) const;
  /// The same for those whose next column is from `first` to `last`. Needs at most 3 ids.
  [[nodiscard]] std::uint64_t estimate(Permutation permutation, std::span<const TermId> prefix,
                                       TermId first, TermId last) const;

  /// For the store's own readers.
  [[nodiscard]] const SnapshotState& state() const noexcept { return *state_; }

 private:
  std::unique_ptr<const SnapshotState> state_;
  mutable std::mutex prefixes_mutex_;
  mutable std::shared_ptr<const PrefixMap> prefixes_;
};

}  // namespace pathfinder::rdf_store
