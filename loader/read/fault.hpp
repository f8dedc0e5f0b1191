#pragma once

#include <cstddef>
#include <exception>
#include <string>
#include <string_view>

#include "support/error.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {

/// A syntax error in a piece of text whose parser knows neither the document's name nor how many
/// lines came before the piece.
class Fault : public std::exception {
 public:
  /// At `offset` in `lines`, which start at the start of a line.
  Fault(std::string cause, std::string_view lines, std::size_t offset);

  /// Moves it down by the lines that come before.
  void follow(std::size_t lines) noexcept { at_.line += lines; }

  [[nodiscard]] std::size_t line() const noexcept { return at_.line; }
  [[nodiscard]] const char* what() const noexcept override { return cause_.c_str(); }

  /// Place and cause on one line.
  [[nodiscard]] std::string summary(std::string_view document) const;
  /// Shows the text too, with a caret under the place.
  [[nodiscard]] support::SyntaxError error(std::string_view document) const;

 private:
  std::string cause_;
  support::TextPosition at_;
  std::string excerpt_;
};

}  // namespace pathfinder::loader
