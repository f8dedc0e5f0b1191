#include "loader/bulk/stored_graph.hpp"

#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::GraphSet;
using rdf_store::TermId;

GraphSet set_of(std::optional<TermId> graph) {
  return graph ? GraphSet::of({*graph}) : GraphSet::of({});
}

}  // namespace

StoredGraph::StoredGraph(const rdf_store::Snapshot& base, const std::string& graph)
    : terms_(base),
      id_bound_(base.id_bound()),
      id_(graph.empty() ? rdf_store::kDefaultGraph : terms_.find(rdf_store::iri_text(graph))),
      reifies_(terms_.find(rdf_store::iri_text(rdf_store::vocabulary::kRdfReifies))),
      by_subject_(base, rdf_store::Permutation::kSpo, set_of(id_)),
      by_object_(base, rdf_store::Permutation::kOps, set_of(id_)) {}

bool StoredGraph::asserts(const rdf_store::TripleIds& triple) {
  if (bits_of(triple[0]) >= id_bound_ || bits_of(triple[1]) >= id_bound_) return false;
  by_subject_.seek(triple);
  return !by_subject_.next().empty();
}

bool StoredGraph::has_reifier(const rdf_store::TripleIds& triple) {
  const std::optional<TermId> term = reifies_ ? terms_.find_triple(triple) : std::nullopt;
  if (!term) return false;
  by_object_.seek({*term, *reifies_});
  return !by_object_.next().empty();
}

std::vector<TermId> StoredGraph::objects(TermId subject, TermId predicate) {
  std::vector<TermId> objects;
  by_subject_.seek({subject, predicate});
  for (auto quads = by_subject_.next(); !quads.empty(); quads = by_subject_.next()) {
    for (const rdf_store::Tuple& quad : quads) objects.push_back(quad[2]);
  }
  return objects;
}

std::vector<TermId> StoredGraph::reified_by(TermId reifier) {
  if (!reifies_) return {};
  std::vector<TermId> triples = objects(reifier, *reifies_);
  std::erase_if(triples, [](TermId id) { return !rdf_store::is_triple_term(id); });
  return triples;
}

}  // namespace pathfinder::loader
