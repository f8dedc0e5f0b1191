#pragma once

#include <string_view>

namespace pathfinder::cli {

/// Writes `message` and a line feed to standard error, with nothing in it that a terminal obeys.
void tell(std::string_view message);

[[nodiscard]] bool output_is_terminal() noexcept;

}  // namespace pathfinder::cli
