#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "loader/read/fault.hpp"

namespace pathfinder::loader {

/// Gives whole lines, and nothing at the end. They stay valid until it gives others.
using NextLines = std::function<std::string_view()>;

/// A place in a text of the Turtle family, and the tokens that all its syntaxes share.
///
/// Any call may throw Fault. A view that it gives is valid until the next call that skips space.
class Scanner {
 public:
  explicit Scanner(NextLines next_lines);
  /// Over a whole text, which must outlive it.
  explicit Scanner(std::string_view text);

  /// Skips space and comments, and gives the byte behind them; NUL at the end.
  char peek() {
    if (!rest_.empty() && rest_.front() == ' ') rest_.remove_prefix(1);
    const bool at_token = !rest_.empty() && static_cast<signed char>(rest_.front()) > '#';
    return at_token || skip_space() ? rest_.front() : '\0';
  }
  bool at_end() { return !skip_space(); }

  /// These two skip space first.
  bool sees(std::string_view token) { return peek() == token.front() && rest_.starts_with(token); }
  bool accept(std::string_view token) { return sees(token) && !take(token.size()).empty(); }

  /// What lies ahead, at least to the end of the line.
  [[nodiscard]] std::string_view rest() const noexcept { return rest_; }

  std::string_view take(std::size_t size) noexcept {
    const std::string_view token(rest_.data(), size);
    rest_.remove_prefix(size);
    token_end_ = rest_.data();
    return token;
  }

  // Each of these needs the first bytes of its token ahead, and gives it whole, as written.
  std::string_view take_iri();
  std::string_view take_label();
  std::string_view take_short_string();
  std::string_view take_language();

  [[nodiscard]] bool sees_long_string() const noexcept {
    return rest_.starts_with(R"(""")") || rest_.starts_with("'''");
  }
  /// Takes a string in any quotes, and appends it as the text of a term spells it.
  void take_string(std::string& out);

  /// These take a part of a token, and do as their namesakes in escapes.hpp.
  void respell(std::string_view written, std::string& out) const;
  void unescape_iri(std::string_view written, std::string& out) const;

  /// At the token ahead, or behind the last one once the text has ended.
  [[nodiscard]] Fault fault(std::string cause) const;
  /// At the start of `place`, a view that is still valid.
  [[nodiscard]] Fault fault_in(std::string_view place, std::string cause) const;
  /// At the character ahead, with which no token starts.
  [[nodiscard]] Fault unexpected_character() const;

 private:
  /// Returns false at the end.
  bool skip_space();
  bool next_chunk();
  void take_long_string(std::string& out);

  NextLines next_lines_;
  std::size_t lines_before_ = 0;
  std::size_t lines_in_chunk_ = 0;
  std::string_view chunk_;
  std::string_view rest_;            ///< of `chunk_`
  const char* token_end_ = nullptr;  ///< in `chunk_`
};

}  // namespace pathfinder::loader
