#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sparql/exec/operator.hpp"
#include "sparql/functions/evaluator.hpp"

namespace pathfinder::sparql::exec {

struct SortKey {
  functions::Evaluator value;
  bool descending = false;
};

/// ORDER BY, which keeps rows with equal keys in their order of arrival and only the variables
/// `kept`. With `first`, it gives that many rows and holds about twice as many.
OperatorPtr make_sort(Context& context, OperatorPtr input, std::vector<SortKey> keys,
                      std::vector<Variable> kept, std::optional<std::uint64_t> first);

}  // namespace pathfinder::sparql::exec
