#pragma once

// The characters of prefixed names, blank labels and variables, which SPARQL and Turtle share.

namespace pathfinder::support::names {

constexpr bool within(char32_t code, char32_t first, char32_t last) noexcept {
  return code >= first && code <= last;
}

constexpr bool is_digit(char32_t code) noexcept { return within(code, '0', '9'); }
constexpr bool is_ascii_letter(char32_t code) noexcept { return within(code | 0x20, 'a', 'z'); }

/// The letters of XML names.
constexpr bool is_letter(char32_t code) noexcept {
  if (code < 0x80) return is_ascii_letter(code);
  return (within(code, 0xC0, 0x2FF) && code != 0xD7 && code != 0xF7) ||
         (within(code, 0x370, 0x1FFF) && code != 0x37E) || within(code, 0x200C, 0x200D) ||
         within(code, 0x2070, 0x218F) || within(code, 0x2C00, 0x2FEF) ||
         within(code, 0x3001, 0xD7FF) || within(code, 0xF900, 0xFDCF) ||
         within(code, 0xFDF0, 0xFFFD) || within(code, 0x10000, 0xEFFFF);
}

constexpr bool starts_label(char32_t code) noexcept {
  return is_letter(code) || is_digit(code) || code == '_';
}

constexpr bool continues_variable(char32_t code) noexcept {
  return starts_label(code) || code == 0xB7 || within(code, 0x300, 0x36F) ||
         within(code, 0x203F, 0x2040);
}

constexpr bool continues_label(char32_t code) noexcept {
  return continues_variable(code) || code == '-';
}

}  // namespace pathfinder::support::names
