#pragma once

#include <string>
#include <string_view>

namespace pathfinder::support {

/// With each `%XX` replaced by its byte. Any other `%` stays.
[[nodiscard]] std::string percent_decoded(std::string_view text);

}  // namespace pathfinder::support
