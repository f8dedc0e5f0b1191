#pragma once

#include <span>
#include <vector>

#include "query/algebra/plan/graph_matching.hpp"
#include "query/optimiser/estimator.hpp"
#include "query/optimiser/planning.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// A way to find an element of the property graph by an index, which some filters allow.
struct SeekOption {
  plan::Seek step;      ///< with no graphs yet
  VariableSet needs{};  ///< the variables of its values
  Estimate estimate{};
  double share = 1;      ///< of the elements that are found otherwise, those that pass the filters
  bool is_close = true;  ///< about all that it finds pass them
  bool is_of_node = false;  ///< rather than of a reifier
};

/// The options that `conditions` give for some nodes and EdgeMatch::reifiers. The
/// conditions must all hold, are not volatile, have no pattern in them, and outlive the options.
std::vector<SeekOption> seek_options(std::span<const algebra::Expression* const> conditions,
                                     const VariableSet& nodes, const VariableSet& reifiers,
                                     const Planning& planning, Estimator& estimator);

}  // namespace pathfinder::query::optimiser
