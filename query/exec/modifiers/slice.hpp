#pragma once

#include <cstdint>
#include <optional>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// OFFSET and LIMIT. It asks its input for no more rows than it needs.
OperatorPtr make_slice(ThreadContext& context, OperatorPtr input, std::uint64_t offset,
                       std::optional<std::uint64_t> limit);

}  // namespace pathfinder::query::exec
