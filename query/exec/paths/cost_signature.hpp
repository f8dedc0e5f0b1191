#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "query/algebra/plan/matching.hpp"
#include "query/exec/thread_context.hpp"

namespace pathfinder::query::exec {

/// What the steps of a path pattern and their costs depend on, besides the active graph.
struct CostSignature {
  /// If two patterns of any queries have the same, so have their steps and costs on the same data.
  /// It leaves out the ends, the mode and the names of the variables.
  std::string text;
  /// The texts of the predicates whose triples are read.
  std::vector<std::string> predicates;
  bool reads_everything = false;  ///< any other triple may be read too
};

/// `imported` has the canonical values of WITH. Empty if something else may bear on the costs, such
/// as the time, chance or another endpoint, or if the pattern has a part that is not looked into.
/// Needs an EACH with no WHILE and no condition on whole paths.
std::optional<CostSignature> signature_of(const plan::PathSearch& search,
                                          std::span<const TermId> imported, ThreadContext& context);

}  // namespace pathfinder::query::exec
