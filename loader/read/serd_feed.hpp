#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "loader/read/fault.hpp"
#include "loader/read/serd_parser.hpp"

namespace pathfinder::loader {

/// Stands between a text and Serd 0.30. It refuses what Serd would crash on or let pass, respells
/// what Serd would misread (docs/loading.md lists both), and knows the place that Serd has reached.
///
/// Serd gets the tokens with one space between them and no comments.
class SerdFeed {
 public:
  /// Put before each written blank node label, to keep it apart from those that Serd makes up.
  static constexpr char kLabelMark = 'u';

  SerdFeed(RdfFormat format, NextLines next_lines);

  /// Empty at the end. Throws Fault.
  std::optional<char> next_byte() {
    if (!inserted_.empty()) return take(inserted_);
    if (!token_.empty()) return take(token_);
    return next_token() ? next_byte() : std::nullopt;
  }

  [[nodiscard]] bool ended() const noexcept { return ended_; }
  [[nodiscard]] bool saw_token() const noexcept { return previous_ != Token::kNone; }

  /// At the byte last given, or behind the last token once the text has ended.
  [[nodiscard]] Fault fault(std::string cause) const;
  /// At the last place so far where the text says `spelling`.
  [[nodiscard]] Fault fault_at(std::string_view spelling, std::string cause) const;

 private:
  enum class Token : std::uint8_t { kNone, kString, kCarets, kPrefixKeyword, kOther };

  static char take(std::string_view& bytes) noexcept {
    const char byte = bytes.front();
    bytes.remove_prefix(1);
    return byte;
  }

  bool next_token();
  bool next_chunk();
  bool skip_space();

  // Each of these takes a token off `rest_`.
  Token read_token();
  Token read_iri();
  Token read_string();
  Token read_inside_long_string();
  Token read_at_word();
  Token read_label();
  Token read_name(std::size_t size);
  Token read_punctuation();
  Token give(std::string_view inserted, std::size_t size, Token kind = Token::kOther);

  void check_escapes(bool in_iri) const;
  void need_turtle(std::string_view feature) const;
  [[nodiscard]] Fault fault_in(std::string_view place, std::string cause) const;

  RdfFormat format_;
  NextLines next_lines_;
  std::size_t lines_before_ = 0;
  std::size_t lines_in_chunk_ = 0;
  std::string_view chunk_;
  std::string_view rest_;      ///< of `chunk_`, behind the token
  std::string_view inserted_;  ///< what Serd gets before the token
  std::string_view token_;     ///< what it has yet to get of the token
  const char* token_start_ = nullptr;
  Token previous_ = Token::kNone;
  char long_quote_ = '\0';  ///< while inside a long string
  std::size_t depth_ = 0;
  bool ended_ = false;
  absl::flat_hash_set<std::string> prefixes_;
};

}  // namespace pathfinder::loader
