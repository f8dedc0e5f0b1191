#pragma once

#include <cstddef>
#include <string_view>

namespace pathfinder::results {

/// How many columns of a terminal a text takes: two for a wide character, none for a combining
/// one. Needs a text without control characters.
[[nodiscard]] std::size_t display_width(std::string_view text) noexcept;

}  // namespace pathfinder::results
