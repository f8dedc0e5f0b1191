#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pathfinder::support {

inline constexpr std::size_t kKibibyte = 1024;
inline constexpr std::size_t kMebibyte = 1024 * kKibibyte;
inline constexpr std::size_t kGibibyte = 1024 * kMebibyte;

/// Reads "512M", "1.5G", "2 GiB", "64kb" or "1000"; every unit is a power of 1024.
/// Throws UsageError.
std::size_t parse_byte_size(std::string_view text);

/// As in "1.5 GiB".
std::string format_byte_size(std::size_t bytes);

}  // namespace pathfinder::support
