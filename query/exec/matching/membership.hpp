#pragma once

#include <cstdint>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// A triple pattern with a constant predicate and object, whose subject every row binds.
struct MembershipSpec {
  Variable subject{};
  TermId predicate = kNoTerm;
  TermId object = kNoTerm;
  rdf_store::GraphSet graphs;
  std::uint64_t matches = 0;  ///< about how many the pattern has alone
};

/// Keeps the rows that match. It seeks for each until that has cost what reading all the matches
/// would, and from then on looks the subject up among those.
OperatorPtr make_membership(ThreadContext& context, OperatorPtr input, MembershipSpec spec);

}  // namespace pathfinder::query::exec
