#pragma once

#include <string>
#include <string_view>

namespace pathfinder::sparql::syntax {

/// The text of a query or an update, as UTF-8. Tokens and nodes are views of it.
class Source {
 public:
  /// Throws SyntaxError if `bytes` are too many, or are no Unicode text.
  explicit Source(std::string_view bytes);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  [[nodiscard]] std::string_view text() const noexcept { return text_; }

  /// Throws a SyntaxError that shows the line with carets under `place`, which is a view of
  /// `text()`. `advice` says what to do about it.
  [[noreturn]] void fail(std::string_view place, std::string_view problem,
                         std::string_view advice = {}) const;

 private:
  std::string text_;
};

/// The start of a piece of the user's text, short enough for a message.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace pathfinder::sparql::syntax
