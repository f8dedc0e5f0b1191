#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "rdf_store/graph_set.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/kind_reader.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// The ids that a resource, or a literal that is not inline, can have.
inline constexpr IdRange kDictionaryIds{TermId{1}, TermId{bits_of(kFirstTripleTerm) - 1}};
inline constexpr IdRange kTripleTermIds{kFirstTripleTerm,
                                        TermId{bits_of(make_id(TermTag::kInteger, 0)) - 1}};

/// Tells the nodes of the property graph (docs/gql.md) from other terms. For one thread.
///
/// A *reifier* has rdf:reifies with a triple term, in the graphs. The test for one is a seek, until
/// the seeks of all queries have cost what a bitmap of all reifiers does, which the store then
/// keeps. Any call takes any id, and may throw what `cancellation` does.
class NodeTest {
 public:
  /// Cheap. The references outlive this.
  NodeTest(const Snapshot& snapshot, GraphSet graphs, const support::Cancellation& cancellation);
  NodeTest(NodeTest&&) noexcept;
  ~NodeTest();

  [[nodiscard]] TermKind kind_of(TermId id) { return kinds_.of(id); }

  [[nodiscard]] bool is_reifier(TermId id) {
    const std::uint64_t number = bits_of(id);
    if (number < mapped_) return (bitmap_[number / 64] >> number % 64 & 1) != 0;
    return has_reifiers_ && look_up_reifier(id);
  }

  /// Whether it is a resource and no reifier. That makes it a node if it is known to be a subject,
  /// or the object of another predicate than rdf:type.
  [[nodiscard]] bool can_be_node(TermId id) {
    const TermKind kind = kinds_.known(id);
    if (kind == TermKind::kNone) return look_up_node(id);
    return kind == TermKind::kResource && !is_reifier(id);
  }

  /// Keeps those of `rows`, which index `ids`, for which `can_be_node` holds.
  void keep_possible_nodes(std::span<const TermId> ids, std::vector<std::uint32_t>& rows);

  /// For a term of which nothing is known. Costs a seek or two.
  [[nodiscard]] bool is_node(TermId id);

  /// Whether a triple of the graphs is an edge.
  [[nodiscard]] bool is_edge(TermId subject, TermId predicate, TermId object) {
    return predicate != type_ && can_be_node(object) && !is_reifier(subject);
  }

  /// Says that about so many ids will be tested, so that the bitmap is made now if that pays.
  void expect(std::uint64_t tests);

  /// The ids of rdf:type and rdf:reifies; kNoTerm if the store lacks one, or has no triple terms.
  [[nodiscard]] TermId type() const noexcept { return type_; }
  [[nodiscard]] TermId reifies() const noexcept { return reifies_; }

 private:
  struct Seeker;

  Seeker& seeker();
  bool look_up_reifier(TermId id);
  bool look_up_node(TermId id);

  const Snapshot& snapshot_;
  GraphSet graphs_;
  const support::Cancellation& cancellation_;
  KindReader kinds_;
  TermId type_;
  TermId reifies_;
  bool has_reifiers_;
  const std::uint64_t* bitmap_ = nullptr;
  std::uint64_t mapped_ = 0;  ///< the bitmap is right for all ids below it
  std::unique_ptr<Seeker> seeker_;
};

/// All nodes of the property graph, each once, in the order of their ids. For one thread.
class GraphNodeCursor {
 public:
  /// Cheap. The references outlive this.
  GraphNodeCursor(const Snapshot& snapshot, const GraphSet& graphs,
                  const support::Cancellation& cancellation);
  GraphNodeCursor(GraphNodeCursor&&) noexcept;
  ~GraphNodeCursor();

  /// A few hundred at most; empty at the end. Valid until the next call.
  [[nodiscard]] std::span<const TermId> next();

  void rewind() noexcept;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
