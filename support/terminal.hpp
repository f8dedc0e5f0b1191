#pragma once

#include <string>
#include <string_view>

namespace pathfinder::support {

enum class LineFeeds { kKeep, kEscape };

/// `text` with nothing in it that a terminal would obey. Control characters and those that change
/// the direction of writing become `\t`, `\r`, `\n` or `\u001B`; a byte that is not UTF-8 becomes
/// `\xE9`.
[[nodiscard]] std::string terminal_safe(std::string_view text,
                                        LineFeeds line_feeds = LineFeeds::kEscape);

/// As in "1,234,567".
[[nodiscard]] std::string group_digits(unsigned long long number);

}  // namespace pathfinder::support
