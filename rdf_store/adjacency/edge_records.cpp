#include "rdf_store/adjacency/edge_records.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/snapshot.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

TermId reifies_id(const Snapshot& snapshot) {
  if (snapshot.triple_term_count() == 0) return kNoTerm;
  return snapshot.find(iri_text(vocabulary::kRdfReifies)).value_or(kNoTerm);
}

EdgeRecords::EdgeRecords(const Snapshot& snapshot, const EdgeSet& set,
                         const support::Cancellation& cancellation)
    : set_(set),
      cancellation_(cancellation),
      terms_(snapshot),
      reifies_(reifies_id(snapshot)),
      by_subject_(snapshot, Permutation::kSpo, set.graphs, Graphs::kMerged, &cancellation),
      by_predicate_(snapshot, Permutation::kPos, set.graphs, Graphs::kMerged, &cancellation) {
  PATHFINDER_CHECK(set.reifiers.has_value());
}

void EdgeRecords::find_reifiers(TermId source, TermId predicate, TermId target,
                                std::pmr::vector<TermId>& out) {
  if (reifies_ == kNoTerm) return;
  if (set_.direction == Direction::kBackward) std::swap(source, target);
  const std::optional<TermId> triple = terms_.find_triple({source, predicate, target});
  if (!triple) return;
  by_predicate_.seek({reifies_, *triple});
  for_each_tuple(by_predicate_, [&](const Tuple& tuple) { out.push_back(tuple[2]); });
}

std::optional<TripleIds> EdgeRecords::edge_of(TermId triple) {
  if (!is_triple_term(triple)) return {};
  TripleIds edge = terms_.parts(triple);
  if (!set_.takes(edge[1])) return {};
  if (set_.direction == Direction::kBackward) std::swap(edge[0], edge[2]);
  return edge;
}

void EdgeRecords::for_each_reifier(
    const std::function<void(TermId, TermId, TermId, TermId)>& visit) {
  if (reifies_ == kNoTerm) return;
  by_predicate_.seek({reifies_}, kFirstTripleTerm);
  for (auto tuples = by_predicate_.next(); !tuples.empty(); tuples = by_predicate_.next()) {
    cancellation_.check();
    for (const Tuple& tuple : tuples) {
      if (const auto edge = edge_of(tuple[1])) visit((*edge)[0], (*edge)[1], (*edge)[2], tuple[2]);
    }
  }
}

void EdgeRecords::write_record(TermId reifier, std::span<EdgeWord> record) {
  const std::vector<TermId>& properties = set_.reifiers->properties;
  std::ranges::fill(record, 0);
  record[0] = bits_of(reifier);
  if (reifier == kNoTerm || properties.empty()) return;
  by_subject_.seek({reifier});
  for_each_tuple(by_subject_, [&](const Tuple& tuple) {
    for (std::size_t i = 0; i < properties.size(); ++i) {
      if (properties[i] != tuple[1]) continue;
      record[1 + i] = record[1 + i] == 0 ? bits_of(tuple[2]) : kSeveralValues;
    }
  });
}

void EdgeRecords::find_sources(const Quad& quad, std::vector<TermId>& out) {
  const auto add = [&](TermId triple) {
    if (const auto edge = edge_of(triple)) out.push_back((*edge)[0]);
  };
  if (reifies_ == kNoTerm) return;
  if (quad.predicate == reifies_) add(quad.object);
  if (std::ranges::count(set_.reifiers->properties, quad.predicate) == 0) return;
  by_subject_.seek({quad.subject, reifies_});
  for_each_tuple(by_subject_, [&](const Tuple& tuple) { add(tuple[2]); });
}

}  // namespace pathfinder::rdf_store
