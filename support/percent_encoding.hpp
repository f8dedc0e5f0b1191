#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pathfinder::support {

/// The byte of the `%XX` that `text` starts with, if it does.
[[nodiscard]] std::optional<char> percent_escape(std::string_view text) noexcept;

/// With each `%XX` replaced by its byte. Any other `%` stays.
[[nodiscard]] std::string percent_decoded(std::string_view text);

}  // namespace pathfinder::support
