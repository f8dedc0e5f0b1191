#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "query/exec/operator.hpp"
#include "query/functions/evaluator.hpp"

namespace pathfinder::query::exec {

struct SortKey {
  functions::Evaluator value;
  bool descending = false;
};

/// ORDER BY, which keeps rows with equal keys in their order of arrival and only the variables
/// `kept`. With `first`, it gives that many rows and holds about twice as many.
OperatorPtr make_sort(ThreadContext& context, OperatorPtr input, std::vector<SortKey> keys,
                      std::vector<Variable> kept, std::optional<std::uint64_t> first);

}  // namespace pathfinder::query::exec
