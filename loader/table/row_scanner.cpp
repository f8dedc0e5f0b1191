#include "loader/table/row_scanner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "loader/table/text_cursor.hpp"
#include "support/check.hpp"
#include "support/terminal.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {

BadRow not_utf8(std::string_view row, std::size_t offset) {
  return {
      row.data() + offset,
      fmt::format(
          "this is not text in the table's encoding (byte 0x{:02X}); Excel's plain CSV "
          "needs --encoding windows-1252\n"
          "  outside Western Europe and the Americas, it needs one such as windows-1251, "
          "gbk, cp932 or cp949;\n  a table that mixes UTF-8 with another encoding has to be split",
          static_cast<unsigned char>(row[offset]))};
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kShown = 60;
  std::size_t size = std::min(text.size(), kShown);
  while (size > 0 && size < text.size() && support::is_continuation_byte(text[size])) --size;
  return fmt::format("\"{}{}\"", support::terminal_safe(text.substr(0, size)),
                     size < text.size() ? "..." : "");
}

bool comment_may_be_row(std::string_view line, Dialect dialect, std::size_t width) {
  line = stripped(line);
  if (line.size() < 2 || line.find_first_of(" \t#%", 1) == 1) return false;
  dialect.has_comments = false;
  RowScanner row(line, dialect);
  return row.next() && row.cells().size() == width;
}

RowScanner::RowScanner(std::string_view text, Dialect dialect)
    : dialect_(dialect), row_(text.data()), next_(row_), end_(row_ + text.size()) {
  ends_cell_['\n'] = ends_cell_['\r'] = true;
  ends_cell_['\t'] = dialect.delimiter == ' ';
  ends_cell_[static_cast<unsigned char>(dialect.delimiter)] = true;
}

inline bool RowScanner::is_blank(char byte) const noexcept {
  return byte == ' ' || (byte == '\t' && dialect_.delimiter != '\t');
}

inline const char* RowScanner::skip_blanks(const char* at) const noexcept {
  while (at != end_ && is_blank(*at)) ++at;
  return at;
}

inline bool RowScanner::ends_cell(const char* at) const noexcept {
  return at == end_ || ends_cell_[static_cast<unsigned char>(*at)];
}

inline bool RowScanner::starts_end_comment(const char* at) const noexcept {
  if (cells_.size() < 2 || !dialect_.has_end_comments) return false;
  if (*at == '#') return ends_cell(at + 1);
  // NetworkX writes this behind an edge that has no attributes.
  return std::string_view(at, end_).starts_with("{}") && ends_cell(skip_blanks(at + 2));
}

inline const char* RowScanner::scan_plain(const char* start) {
  const char* end = start;
  while (!ends_cell(end)) ++end;
  const char* last = end;
  while (last != start && is_blank(last[-1])) --last;
  // Filled in place: copying a new cell from the stack stalls on its three separate stores.
  Cell& cell = cells_.emplace_back();
  cell.text = {start, last};
  cell.at = start;
  if (last != start && (*start == kNoBreakSpace.front() || last[-1] == kNoBreakSpace.back()))
    cell.text = stripped(cell.text);
  return end;
}

bool RowScanner::next() {
  if (next_ == end_) return false;
  row_ = next_;
  cells_.clear();
  with_doubled_quotes_.clear();
  flaw_ = Flaw::kNone;
  const char* at = skip_blanks(row_);
  const bool is_comment = dialect_.has_comments && at != end_ && (*at == '#' || *at == '%');
  while (!is_comment) {
    at = at != end_ && *at == '"' && dialect_.has_quotes ? scan_quoted(at) : scan_plain(at);
    if (cells_.size() > kMaxColumns) flaw_ = Flaw::kTooWide;
    if (flaw_ != Flaw::kNone || at == end_ || is_line_end(*at)) break;
    at = skip_blanks(at + 1);
    if (dialect_.delimiter == ' ' && (ends_cell(at) || starts_end_comment(at))) break;
  }
  flaw_at_ = at;
  end_row(at);
  if (!with_doubled_quotes_.empty()) undouble_quotes();
  return true;
}

const char* RowScanner::scan_quoted(const char* start) {
  const std::string_view rest = std::string_view(start + 1, end_).substr(0, kMaxQuotedCell);
  std::size_t close = rest.find('"');
  const std::size_t first_quote = close;
  while (close != std::string_view::npos && rest.substr(close).starts_with("\"\"")) {
    close = rest.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    flaw_ = rest.size() < kMaxQuotedCell ? Flaw::kOpenQuote : Flaw::kBadQuote;
    return start;
  }
  const std::string_view text = rest.substr(0, close);
  const char* end = text.data() + text.size() + 1;
  if (dialect_.delimiter != ' ') end = skip_blanks(end);
  if (!ends_cell(end)) {
    // Most programs that write tabs quote nothing, so this is a text that starts with a quotation.
    if (dialect_.delimiter == '\t' && text.find_first_of("\t\r\n") == std::string_view::npos) {
      return scan_plain(start);
    }
    flaw_ = Flaw::kBadQuote;
    return start;
  }
  if (std::any_of(text.begin(), text.end(), is_line_end)) {
    lines_ += support::position_in(text, text.size()).line - 1;
  }
  if (first_quote != close) with_doubled_quotes_.push_back(cells_.size());
  cells_.push_back({text, start});
  return end;
}

void RowScanner::end_row(const char* at) noexcept {
  while (at != end_ && !is_line_end(*at)) ++at;
  if (at != end_ && *at++ == '\r' && at != end_ && *at == '\n') ++at;
  next_ = at;
  ++lines_;
}

void RowScanner::undouble_quotes() {
  undoubled_.clear();
  undoubled_.reserve(row().size());  // so that the views stay valid
  for (const std::size_t index : with_doubled_quotes_) {
    std::string_view& text = cells_[index].text;
    const std::size_t start = undoubled_.size();
    for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) undoubled_ += text[i];
    text = std::string_view(undoubled_).substr(start);
  }
}

BadRow RowScanner::describe_flaw() const {
  PATHFINDER_CHECK(flaw_ != Flaw::kNone);
  if (flaw_ == Flaw::kTooWide) {
    return {row_, fmt::format("a row has more cells than the limit of {}",
                              support::group_digits(kMaxColumns))};
  }
  return {flaw_at_,
          fmt::format("this quote is not closed at the end of a cell of up to {}\n"
                      "  inside quotes, write a quote twice; if the table quotes nothing, give "
                      "--no-quotes",
                      support::format_byte_size(kMaxQuotedCell))};
}

}  // namespace pathfinder::loader
