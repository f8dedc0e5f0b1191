#pragma once

#include <cstddef>

#include "support/byte_size.hpp"

namespace pathfinder::query::exec {

/// About what an open cursor of the store holds outside any budget: an iterator and a decoded
/// block. A UNION of thousands of branches opens as many.
inline constexpr std::size_t kCursorBytes = 24 * support::kKibibyte;

}  // namespace pathfinder::query::exec
