#pragma once

#include <cstddef>

namespace pathfinder::cli {

/// The machine's memory, or the limit of our control group if that is lower.
[[nodiscard]] std::size_t usable_memory();

}  // namespace pathfinder::cli
