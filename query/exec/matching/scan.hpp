#pragma once

#include <span>
#include <vector>

#include "query/exec/operator.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::query::exec {

struct ScanSpec {
  Slot subject;
  Slot predicate;
  Slot object;
  ActiveGraph graph;             ///< a name that a row leaves unbound is bound by the scan
  std::vector<TermId> excluded;  ///< predicates that do not match, for a negated set
};

/// Joins each row with the matches of a triple pattern, by a seek in the permutation that suits
/// what the row binds.
///
/// With only the subject variable, the matches come sorted by it. A second such scan then seeks
/// forwards through the blocks of one range, which makes the pair a merge join.
OperatorPtr make_scan(ThreadContext& context, OperatorPtr input, ScanSpec spec);

/// The leading ids, up to the first that is kNoTerm: what a scan can seek to.
std::span<const TermId> known_prefix(const rdf_store::Tuple& ids);

}  // namespace pathfinder::query::exec
