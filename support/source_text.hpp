#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/utf8.hpp"

namespace pathfinder::support {

/// A stretch of a SourceText, in bytes.
struct Place {
  std::uint32_t offset = 0;
  std::uint32_t size = 0;

  [[nodiscard]] bool contains(Place other) const noexcept {
    return other.offset >= offset && other.offset + other.size <= offset + size;
  }
  friend bool operator==(Place, Place) = default;
};

/// What an error or a warning says about a place. Nothing in it is obeyed by a terminal.
struct Diagnostic {
  TextPosition position;
  std::string problem;
  std::string underlined;  ///< the line and the carets under it, each after a line feed
  std::string advice;      ///< may be empty

  /// "line 1, column 8: ", the problem, the underlined line and the advice.
  [[nodiscard]] std::string text() const;
};

/// The text of a query or an update, as UTF-8.
class SourceText {
 public:
  /// Needs less than a gibibyte. Throws SyntaxError if `bytes` are no Unicode text.
  explicit SourceText(std::string_view bytes);
  SourceText(const SourceText&) = delete;
  SourceText& operator=(const SourceText&) = delete;

  [[nodiscard]] std::string_view text() const noexcept { return text_; }

  /// Needs a view of `text()`.
  [[nodiscard]] Place place_of(std::string_view part) const noexcept {
    return {static_cast<std::uint32_t>(part.data() - text_.data()),
            static_cast<std::uint32_t>(part.size())};
  }

  /// `advice` says what to do about the problem.
  [[nodiscard]] Diagnostic diagnose(Place place, std::string_view problem,
                                    std::string_view advice) const;

  /// Throws the diagnostic for `part`, a view of `text()`, as a SyntaxError.
  [[noreturn]] void fail(std::string_view part, std::string_view problem,
                         std::string_view advice = {}) const;
  [[noreturn]] void fail(Place place, std::string_view problem,
                         std::string_view advice = {}) const {
    fail(text().substr(place.offset, place.size), problem, advice);
  }

 private:
  std::string text_;
};

/// The start of a piece of the user's text, short enough for a message.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace pathfinder::support
