#pragma once

#include <cstddef>
#include <string_view>

/// Scans of bytes that are quick on short texts, where the set-up of the C library's would be most
/// of the work. All take time linear in the text.
namespace pathfinder::query::functions {

[[nodiscard]] bool is_ascii(std::string_view text) noexcept;

/// Copies an ASCII text to `out`, in lower or upper case.
void change_ascii_case(std::string_view text, bool upper, char* out) noexcept;

[[nodiscard]] bool contains(std::string_view text, std::string_view part) noexcept;

/// Where `part` first starts, or `npos`.
[[nodiscard]] std::size_t position_of(std::string_view part, std::string_view text) noexcept;

/// The offset after so many code points, or the size if there are fewer.
[[nodiscard]] std::size_t offset_after(std::string_view text, std::size_t count) noexcept;

/// The bit in which the two cases of an ASCII letter differ.
inline constexpr char kCaseBit = 0x20;
inline constexpr std::size_t kMostFoldedBytes = 32;

/// Whether `text` contains `part` once each of its bytes has kCaseBit set. Needs a part of at most
/// kMostFoldedBytes.
[[nodiscard]] bool contains_folded(std::string_view text, std::string_view part) noexcept;

}  // namespace pathfinder::query::functions
