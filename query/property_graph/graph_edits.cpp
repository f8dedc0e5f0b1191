#include "query/property_graph/graph_edits.hpp"

#include <algorithm>

namespace pathfinder::query {

void GraphEdits::amend(TermId subject, TermId predicate,
                       std::pmr::vector<rdf_store::TripleIds>& found) const {
  const auto is_wanted = [&](auto edit) {
    return edit != triples.end() && edit->first[0] == subject &&
           (predicate == kNoTerm || edit->first[1] == predicate);
  };
  auto edit = triples.lower_bound({subject, predicate, kNoTerm});
  if (!is_wanted(edit)) return;
  std::erase_if(found,
                [&](const rdf_store::TripleIds& triple) { return triples.contains(triple); });
  for (; is_wanted(edit); ++edit) {
    if (edit->second) found.push_back(edit->first);
  }
  std::ranges::sort(found);
}

bool GraphEdits::touches(TermId subject) const {
  const auto edit = triples.lower_bound({subject, kNoTerm, kNoTerm});
  return edit != triples.end() && edit->first[0] == subject;
}

bool GraphEdits::erases(const rdf_store::TripleIds& triple) const {
  const auto edit = triples.find(triple);
  return edit != triples.end() && !edit->second;
}

TermId GraphEdits::current(TermId element) const noexcept {
  const auto found = reifiers.find(element);
  return found == reifiers.end() ? element : found->second;
}

bool GraphEdits::is_deleted(TermId element, QueryTerms& terms) const {
  if (!QueryTerms::is_triple(element))
    return deleted_nodes.contains(element) || deleted_reifiers.contains(element);
  return !deleted_triples.empty() && deleted_triples.contains(*terms.parts(element));
}

}  // namespace pathfinder::query
