#pragma once

#include <cstdint>
#include <optional>

#include "sparql/exec/operator.hpp"

namespace pathfinder::sparql::exec {

/// OFFSET and LIMIT. It asks its input for no more rows than it needs.
OperatorPtr make_slice(Context& context, OperatorPtr input, std::uint64_t offset,
                       std::optional<std::uint64_t> limit);

}  // namespace pathfinder::sparql::exec
