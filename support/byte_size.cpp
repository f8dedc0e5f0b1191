#include "support/byte_size.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <cmath>

#include "support/error.hpp"

namespace pathfinder::support {
namespace {

constexpr std::string_view kUnits = "KMGT";

}  // namespace

std::size_t parse_byte_size(std::string_view text) {
  const char* const end = text.data() + text.size();
  double size = 0;
  const auto number = std::from_chars(text.data(), end, size, std::chars_format::fixed);
  std::string unit;
  for (const char c : std::string_view(number.ptr, end)) {
    if (c != ' ') unit += static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  }
  if (const std::size_t power = kUnits.find(unit[0]); power != std::string_view::npos) {
    size = std::ldexp(size, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.ends_with("IB") ? 2 : 1);
  }
  if (number.ec != std::errc() || !(size >= 0 && size < 0x1p63) || !(unit.empty() || unit == "B")) {
    throw UsageError(fmt::format("'{}' is not a size; write it like 512M or 2G", text));
  }
  return static_cast<std::size_t>(size);
}

std::string format_byte_size(std::size_t bytes) {
  if (bytes < kKibibyte) return fmt::format("{} bytes", bytes);
  double size = static_cast<double>(bytes) / kKibibyte;
  std::size_t unit = 0;
  for (; size >= kKibibyte && unit + 1 < kUnits.size(); ++unit) size /= kKibibyte;
  return fmt::format("{:g} {}iB", std::round(size * 10) / 10, kUnits[unit]);
}

}  // namespace pathfinder::support
