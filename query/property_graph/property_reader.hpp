#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "query/property_graph/literal_reader.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/adjacency_reader.hpp"

namespace pathfinder::query {

/// Whether the id may be that of a node or of a reifier, and so have triples of its own.
constexpr bool may_be_subject(TermId id) noexcept {
  return id != kNoTerm && id < rdf_store::kFirstTripleTerm;
}

/// Reads one property of nodes and edges, by seeks or from the store's arrays. For one thread.
class PropertyReader {
 public:
  /// The references outlive this. `key` may be any id.
  PropertyReader(QueryTerms& terms, LiteralReader& literals, const rdf_store::GraphSet& graphs,
                 TermId key, const support::Cancellation& cancellation);

  /// The value of each of its literal triples. Valid until the next call.
  std::span<const TermId> values(TermId element, QueryTerms::Scratch& scratch);

  /// As PropertyGraph::property.
  TermId value(TermId element, QueryTerms::Scratch& scratch);

  /// For each of `rows`, sets `out[row]` to the value for `elements[row]`, or to `undecided` if
  /// that is loose or has more than one triple.
  void read(const TermId* elements, std::span<const std::uint32_t> rows, TermId undecided,
            TermId* out, QueryTerms::Scratch& scratch);

 private:
  LiteralReader& literals_;
  rdf_store::AdjacencyReader reader_;
  std::pmr::vector<TermId> values_;
  std::pmr::vector<TermId> subjects_;
  std::pmr::vector<std::uint32_t> subject_rows_;
};

/// Calls `visit(index, neighbour)` for each edge that leaves one of `nodes`, in order.
template <typename Visit>
void for_each_neighbour(rdf_store::AdjacencyReader& reader, std::span<const TermId> nodes,
                        Visit visit) {
  constexpr std::size_t kSlice = 512;
  std::array<std::uint32_t, kSlice> indexes;
  std::array<TermId, kSlice> neighbours;
  for (rdf_store::AdjacencyReader::Position at; at.row < nodes.size();) {
    const std::size_t count = reader.follow(nodes, at, indexes, neighbours);
    for (std::size_t i = 0; i < count; ++i) visit(indexes[i], neighbours[i]);
  }
}

}  // namespace pathfinder::query
