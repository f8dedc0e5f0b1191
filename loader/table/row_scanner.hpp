#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/byte_size.hpp"

namespace pathfinder::loader {

inline constexpr std::size_t kMaxColumns = 16'384;
/// Keeps a quote that is never closed from drawing the whole file into memory.
inline constexpr std::size_t kMaxQuotedCell = 16 * support::kMebibyte;

struct Dialect {
  char delimiter = ',';  ///< a space stands for any run of spaces and tabs
  bool has_quotes = true;
  bool has_comments = false;  ///< lines that start with # or %
  /// Between spaces, a cell "#" behind the first two starts a comment, and a last "{}" is none.
  bool has_end_comments = false;
};

struct Cell {
  std::string_view text;  ///< without its quotes, or else without the spaces around it
  const char* at;         ///< where it starts in the scanned text
};

/// Thrown for what is wrong with one row, and caught where the place of its text is known.
struct BadRow {
  const char* at;
  std::string cause;
  bool can_be_skipped = true;
};

/// For the byte at `offset` of `row`.
[[nodiscard]] BadRow not_utf8(std::string_view row, std::size_t offset);

/// `text` in quotes for a message, cut short if it is long.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// Whether a line that starts with # or % would be a row of `width` cells too, as "#a,#b" would.
[[nodiscard]] bool comment_may_be_row(std::string_view line, Dialect dialect, std::size_t width);

/// Splits text into rows and cells, as RFC 4180 does, but with any delimiter and line end. A quote
/// inside a cell that does not start with one is an ordinary character.
class RowScanner {
 public:
  enum class Flaw : std::uint8_t { kNone, kOpenQuote, kBadQuote, kTooWide };

  /// `text` starts at the start of a row, and must outlive the scanner.
  RowScanner(std::string_view text, Dialect dialect);

  /// Moves to the next row, which may be blank, or returns false at the end. A row with a flaw
  /// ends with the line that has the flaw.
  bool next();

  /// Valid until `next`. A comment has none.
  [[nodiscard]] std::span<const Cell> cells() const noexcept { return cells_; }
  /// With its line end.
  [[nodiscard]] std::string_view row() const noexcept { return {row_, next_}; }
  /// kOpenQuote is one that more text might close.
  [[nodiscard]] Flaw flaw() const noexcept { return flaw_; }
  /// Needs a flaw.
  [[nodiscard]] BadRow describe_flaw() const;
  /// How many lines the rows so far take.
  [[nodiscard]] std::size_t lines() const noexcept { return lines_; }

 private:
  [[nodiscard]] bool is_blank(char byte) const noexcept;
  [[nodiscard]] const char* skip_blanks(const char* at) const noexcept;
  [[nodiscard]] bool ends_cell(const char* at) const noexcept;
  [[nodiscard]] bool starts_end_comment(const char* at) const noexcept;
  // These two add a cell, and return where it ends.
  const char* scan_plain(const char* start);
  const char* scan_quoted(const char* start);
  void end_row(const char* at) noexcept;
  void undouble_quotes();

  Dialect dialect_;
  std::array<bool, 256> ends_cell_{};
  const char* row_;
  const char* next_;
  const char* end_;
  std::size_t lines_ = 0;
  std::vector<Cell> cells_;
  std::vector<std::size_t> with_doubled_quotes_;
  std::string undoubled_;
  Flaw flaw_ = Flaw::kNone;
  const char* flaw_at_ = nullptr;
};

}  // namespace pathfinder::loader
