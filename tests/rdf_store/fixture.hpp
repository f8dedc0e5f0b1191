#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/bulk_load.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/transaction.hpp"

namespace pathfinder::rdf_store {

inline std::string iri(std::size_t number) { return "<urn:n" + std::to_string(number) + ">"; }

/// What is left in a cursor.
inline std::vector<Tuple> tuples_of(QuadCursor& cursor) {
  std::vector<Tuple> tuples;
  for_each_tuple(cursor, [&](const Tuple& tuple) { tuples.push_back(tuple); });
  return tuples;
}

/// What is left in a NodeCursor or a SourceCursor, sorted.
template <typename Cursor>
std::vector<TermId> nodes_of(Cursor&& cursor) {
  std::vector<TermId> nodes;
  for (auto some = cursor.next(); !some.empty(); some = cursor.next()) {
    nodes.insert(nodes.end(), some.begin(), some.end());
  }
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

/// The quads as a permutation holds them.
template <typename Quads>
std::vector<Tuple> in_order(const Quads& quads, Permutation permutation) {
  std::vector<Tuple> tuples;
  for (const Quad& quad : quads) {
    if (permutation == Permutation::kGspo && quad.graph == kDefaultGraph) continue;
    tuples.push_back(to_tuple(quad, permutation));
  }
  std::sort(tuples.begin(), tuples.end());
  return tuples;
}

/// Holds `follow`, with outputs of size `room`, and `degrees` against the rows of `reference`.
inline void expect_batch_agrees(AdjacencyReader& reader, AdjacencyReader& reference,
                                std::span<const TermId> nodes, std::size_t room) {
  std::vector<std::pair<std::size_t, TermId>> expected;
  std::vector<std::uint64_t> expected_degrees;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::span<const TermId> neighbours = reference.neighbours(nodes[i]);
    for (const TermId neighbour : neighbours) expected.emplace_back(i, neighbour);
    expected_degrees.push_back(neighbours.size());
  }
  std::vector<std::pair<std::size_t, TermId>> followed;
  std::vector<std::uint32_t> rows(room);
  std::vector<TermId> targets(room);
  for (AdjacencyReader::Position at; at.row < nodes.size();) {
    const std::size_t count = reader.follow(nodes, at, rows, targets);
    ASSERT_TRUE(count == room || at.row == nodes.size());
    for (std::size_t i = 0; i < count; ++i) followed.emplace_back(rows[i], targets[i]);
  }
  ASSERT_EQ(followed, expected);
  std::vector<std::uint64_t> degrees(nodes.size());
  reader.degrees(nodes, degrees);
  ASSERT_EQ(degrees, expected_degrees);
}

class StoreFixture : public testing::Test {
 protected:
  /// Runs `change(transaction)` and commits.
  template <typename Change>
  void write(Store& store, Change change) {
    Transaction transaction(store, budget_, cancellation_);
    change(transaction);
    transaction.commit();
  }

  /// Adds the terms `iri(id)` up to the id `last_term`, and the quads. Returns how many were new.
  std::uint64_t load(Store& store, std::size_t last_term, const std::vector<Quad>& quads) {
    BulkLoad bulk(store, cancellation_);
    std::vector<Tuple> index;
    for (std::size_t id = bulk.base().id_bound(); id <= last_term; ++id) {
      index.push_back({TermId{index_key(term_hash(iri(id)))}, bulk.add_term(iri(id))});
    }
    std::sort(index.begin(), index.end());
    bulk.add_to_index(index);
    for (const Permutation order : kPermutations) bulk.add_quads(order, in_order(quads, order));
    return bulk.commit();
  }

  /// The edges 1 -> 2 -> ... -> `nodes`.
  static std::vector<Quad> chain(std::size_t nodes, TermId predicate = TermId{1}) {
    std::vector<Quad> quads;
    for (std::size_t n = 1; n < nodes; ++n) quads.push_back({TermId{n}, predicate, TermId{n + 1}});
    return quads;
  }

  support::MemoryBudget budget_;
  support::Cancellation cancellation_;
};

}  // namespace pathfinder::rdf_store
