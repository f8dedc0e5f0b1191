#include "support/text_decoding.hpp"

#include <fmt/core.h>

#include <utility>

#include "support/error.hpp"
#include "support/utf8.hpp"

namespace pathfinder::support {
namespace {

using namespace std::string_view_literals;

/// U+D800 as UTF-8 would spell it if it could.
constexpr std::string_view kIllFormed = "\xED\xA0\x80";

struct Encoding {
  std::string_view mark;
  std::string_view first_ascii;  ///< an ASCII character, with 'a' for its one byte that is not 0
  bool big_endian;
};

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr Encoding kEncodings[] = {
    {"\xFF\xFE\0\0"sv, "a\0\0\0"sv, false}, {"\0\0\xFE\xFF"sv, "\0\0\0a"sv, true},
    {"\xFF\xFE", "a\0"sv, false},           {"\xFE\xFF", "\0a"sv, true},
    {"\xEF\xBB\xBF", "a", false},
};

bool has_zeros_like(std::string_view head, std::string_view pattern) noexcept {
  if (head.size() < pattern.size()) return false;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if ((head[i] == '\0') != (pattern[i] == '\0')) return false;
  }
  return true;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  TextDecoder decoder(bytes);
  std::string text;
  text.reserve(bytes.size());
  decoder.decode(bytes.substr(decoder.mark_size()), text);
  decoder.finish(text);
  const std::size_t offset = find_invalid_utf8(text);
  if (offset == std::string_view::npos) return text;
  const TextPosition at = position_in(text, offset);
  throw SyntaxError(fmt::format("line {}, column {}: {}", at.line, at.column,
                                describe_invalid_utf8(text, offset)),
                    at.line, at.column);
}

std::string describe_invalid_utf8(std::string_view text, std::size_t offset) {
  const std::string_view rest = text.substr(offset);
  const auto byte = static_cast<unsigned char>(rest.front());
  if (byte == 0xED && rest.size() > 1 && is_continuation_byte(rest[1]) && rest[1] & 0x20) {
    return "half of a UTF-16 character is not UTF-8: the text is damaged, cut off, or in CESU-8";
  }
  if (byte >= 0xC2 && byte <= 0xF4 && rest.size() < 4 && count_code_points(rest) == 1) {
    return "the text ends inside a UTF-8 character; it is cut off, or in Latin-1 or Windows-1252";
  }
  if (text.substr(0, offset).find("\0\0"sv) != std::string_view::npos) {
    return "this is not UTF-8, and looks like no text at all";
  }
  return fmt::format(
      "byte 0x{:02X} is not UTF-8; the text is probably in Latin-1 or Windows-1252\n"
      "  convert it first, as in: iconv -f WINDOWS-1252 -t UTF-8",
      byte);
}

TextDecoder::TextDecoder(std::string_view head) noexcept {
  for (const Encoding& encoding : kEncodings) {
    const bool marked = head.starts_with(encoding.mark);
    if (!marked && !has_zeros_like(head, encoding.first_ascii)) continue;
    unit_size_ = encoding.first_ascii.size();
    big_endian_ = encoding.big_endian;
    mark_size_ = marked ? encoding.mark.size() : 0;
    return;
  }
}

void TextDecoder::decode(std::string_view bytes, std::string& out) {
  if (is_utf8()) {
    out.append(bytes);
    return;
  }
  for (const char each : bytes) {
    const char32_t byte = static_cast<unsigned char>(each);
    unit_ = big_endian_ ? unit_ << 8 | byte : unit_ | byte << (8 * bytes_of_unit_);
    if (++bytes_of_unit_ < unit_size_) continue;
    append_unit(std::exchange(unit_, 0), out);
    bytes_of_unit_ = 0;
  }
}

void TextDecoder::finish(std::string& out) {
  if (bytes_of_unit_ != 0 || high_surrogate_ != 0) out.append(kIllFormed);
  bytes_of_unit_ = high_surrogate_ = 0;
}

void TextDecoder::append_unit(char32_t unit, std::string& out) {
  if (const char32_t high = std::exchange(high_surrogate_, 0)) {
    if (is_low_surrogate(unit)) return append_utf8(join_surrogates(high, unit), out);
    out.append(kIllFormed);
  }
  if (is_high_surrogate(unit)) {
    high_surrogate_ = unit;
  } else if (is_surrogate(unit) || unit > kLastCodePoint) {
    out.append(kIllFormed);
  } else {
    append_utf8(unit, out);
  }
}

}  // namespace pathfinder::support
