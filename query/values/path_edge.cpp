#include "query/values/path_edge.hpp"

namespace pathfinder::query {

TermId edge_of(const PathStep& step, QueryTerms& terms) {
  if (step.reifier != kNoTerm) return step.reifier;
  const TermId subject = step.backwards ? step.to : step.from;
  const TermId object = step.backwards ? step.from : step.to;
  if (QueryTerms::is_triple(subject) || terms.text(subject).starts_with('"')) return kNoTerm;
  return terms.triple({subject, step.predicate, object});
}

}  // namespace pathfinder::query
