#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pathfinder::support {

/// The whole of a text file as valid UTF-8 without a byte-order mark, from UTF-8, UTF-16 or
/// UTF-32. Line ends stay as they are.
///
/// Throws a SyntaxError that names the line and the likely encoding; nothing is ever replaced.
[[nodiscard]] std::string decode_text(std::string_view bytes);

/// Says what is wrong with the byte at `offset`, which is not UTF-8, and how to convert the text.
[[nodiscard]] std::string describe_invalid_utf8(std::string_view text, std::size_t offset);

/// Turns text into UTF-8 piece by piece.
class TextDecoder {
 public:
  /// How many bytes the constructor wants to see, if the text has as many.
  static constexpr std::size_t kHeadSize = 4;

  /// Tells the encoding by its byte-order mark, or by the zero bytes of a first ASCII character.
  explicit TextDecoder(std::string_view head) noexcept;

  /// If so, `decode` only copies.
  [[nodiscard]] bool is_utf8() const noexcept { return unit_size_ == 1; }

  /// The size of the byte-order mark, which the caller skips.
  [[nodiscard]] std::size_t mark_size() const noexcept { return mark_size_; }

  /// Appends the next piece, which may end inside a character. What is ill-formed comes out as
  /// bytes that are not UTF-8, so that the one check for those finds it, in its line.
  void decode(std::string_view bytes, std::string& out);

  /// Call it after the last piece.
  void finish(std::string& out);

 private:
  void append_unit(char32_t unit, std::string& out);

  std::size_t unit_size_ = 1;
  bool big_endian_ = false;
  std::size_t mark_size_ = 0;
  char32_t unit_ = 0;
  std::size_t bytes_of_unit_ = 0;
  char32_t high_surrogate_ = 0;
};

}  // namespace pathfinder::support
