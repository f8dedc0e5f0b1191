#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory_resource>
#include <string>
#include <string_view>
#include <utility>

#include "support/iri.hpp"

namespace pathfinder::results {

/// Output under way, charged to the query's budget.
using Text = std::pmr::string;

/// The bytes that a format cannot hold as they are, and what it writes for each.
class Escapes {
 public:
  using Rule = std::pair<char, std::string_view>;

  constexpr Escapes(std::initializer_list<Rule> rules) {
    for (const Rule& rule : rules) set(rule.first, rule.second);
  }

  /// The replacement has 1 to 7 bytes.
  constexpr void set(char byte, std::string_view replacement) {
    const auto index = static_cast<unsigned char>(byte);
    touch_iris_ = touch_iris_ || support::is_iri_byte(byte) || byte == '<' || byte == '>';
    sizes_[index] = static_cast<unsigned char>(replacement.size());
    for (std::size_t i = 0; i < replacement.size(); ++i) replacements_[index][i] = replacement[i];
  }

  /// Appends `text` with the replacements made.
  void append(std::string_view text, Text& out) const;

  /// The offset of the first byte that has a replacement, or the size of `text`.
  [[nodiscard]] std::size_t find(std::string_view text) const noexcept;

  /// Whether the text of an IRI, with its brackets, can hold a byte that has a replacement.
  [[nodiscard]] constexpr bool touch_iris() const noexcept { return touch_iris_; }

 private:
  bool touch_iris_ = false;
  std::array<unsigned char, 256> sizes_{};
  std::array<std::array<char, 7>, 256> replacements_{};
};

}  // namespace pathfinder::results
