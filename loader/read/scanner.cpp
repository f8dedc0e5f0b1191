#include "loader/read/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "loader/read/byte_search.hpp"
#include "loader/read/escapes.hpp"
#include "loader/read/tokens.hpp"
#include "loader/reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

constexpr auto kEndsLine = [](auto c) { return (c == '\n') | (c == '\r'); };
constexpr auto kEndsIri = [](auto c) { return kInterruptsIri(c) & (c >= 0) & (c != '\\'); };

std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = find_stop(text, at, kEndsLine)) < text.size(); ++count) {
    at += text.substr(at).starts_with("\r\n") ? 2 : 1;
  }
  return count;
}

std::string describe_bad_iri_byte(char byte) {
  const unsigned code = static_cast<unsigned char>(byte);
  if (rdf_store::is_escaped_in_iri(code)) {
    return fmt::format("an IRI cannot have a bare {0}; write \\u{1:04X} or %{1:02X}", byte, code);
  }
  return fmt::format("an IRI cannot have {}; write %{:02X}",
                     byte == ' ' ? "a space" : "this character", code);
}

/// The offset of the first `quotes` that no backslash escapes, or the size of `text`.
std::size_t find_closing(std::string_view text, std::string_view quotes) {
  const auto stops = [quote = static_cast<signed char>(quotes.front())](auto c) {
    return (c == quote) | (c == '\\');
  };
  std::size_t at = find_stop(text, 0, stops);
  while (at < text.size() && !text.substr(at).starts_with(quotes)) {
    at = find_stop(text, at + (text[at] == '\\' ? 2 : 1), stops);
  }
  return std::min(at, text.size());
}

}  // namespace

Scanner::Scanner(NextLines next_lines) : next_lines_(std::move(next_lines)) {}

Scanner::Scanner(std::string_view text)
    : next_lines_([text]() mutable { return std::exchange(text, {}); }) {}

bool Scanner::next_chunk() {
  const std::string_view lines = next_lines_();
  if (lines.empty()) return false;
  lines_before_ += std::exchange(lines_in_chunk_, count_line_ends(lines));
  chunk_ = rest_ = lines;
  token_end_ = lines.data();
  const std::size_t invalid = support::find_invalid_utf8(lines);
  if (invalid == std::string_view::npos) return true;
  throw fault_in(lines.substr(invalid), support::describe_invalid_utf8(lines, invalid));
}

bool Scanner::skip_space() {
  while (!rest_.empty() || next_chunk()) {
    const char c = rest_.front();
    if (c == ' ' || c == '\t' || is_line_end(c)) {
      rest_.remove_prefix(1);
    } else if (c == '#') {
      rest_.remove_prefix(find_stop(rest_, 1, kEndsLine));
    } else if (rest_.starts_with(kByteOrderMark)) {  // files were joined with `cat`
      rest_.remove_prefix(kByteOrderMark.size());
    } else {
      return true;
    }
  }
  return false;
}

std::string_view Scanner::take_iri() {
  const std::size_t end = find_stop(rest_, 1, kEndsIri);
  if (end == rest_.size() || is_line_end(rest_[end])) throw fault("this IRI has no closing '>'");
  if (rest_[end] != '>') throw fault_in(rest_.substr(end), describe_bad_iri_byte(rest_[end]));
  return take(end + 1);
}

std::string_view Scanner::take_label() {
  const std::size_t size = label_size(rest_.substr(2));
  if (size == 0) throw fault("a blank node's label starts with a letter, a digit or '_'");
  return take(2 + size);
}

std::string_view Scanner::take_short_string() {
  const std::size_t size = short_string_size(rest_);
  if (size == 0) throw fault("this string has no closing quote on its line; a line break is \\n");
  return take(size);
}

std::string_view Scanner::take_language() {
  const std::size_t size = 1 + language_size(rest_.substr(1));
  const char next = size < rest_.size() ? rest_[size] : ' ';
  if (size > 1 && rest_.substr(size).starts_with("--")) {
    throw fault_in(rest_.substr(size), "a base direction is --ltr or --rtl, in small letters");
  }
  if (size == 1 || next == '-' || next == '_' || is_digit(next)) {
    throw fault("this is no language tag, which looks like @en or @pt-BR");
  }
  return take(size);
}

void Scanner::take_string(std::string& out) {
  out += '"';
  if (sees_long_string()) {
    take_long_string(out);
  } else {
    const std::string_view token = take_short_string();
    respell(token.substr(1, token.size() - 2), out);
  }
  out += '"';
}

void Scanner::take_long_string(std::string& out) {
  const std::string_view opening = take(3);
  const std::string quotes(opening);
  std::optional<Fault> unclosed;  // made while the opening is still in the chunk
  while (true) {
    respell(take(find_closing(rest_, quotes)), out);
    if (!rest_.empty()) break;
    if (!unclosed) {
      unclosed = fault_in(
          opening,
          fmt::format("the text ends inside a statement: this string has no closing {}", quotes));
    }
    if (out.size() > kMaxLineSize) {
      throw fault(fmt::format("a string is longer than the limit of {}",
                              support::format_byte_size(kMaxLineSize)));
    }
    if (!next_chunk()) throw Fault(*unclosed);
  }
  take(quotes.size());
}

void Scanner::respell(std::string_view written, std::string& out) const {
  const std::size_t bad = append_respelled(written, out);
  if (bad == std::string_view::npos) return;
  throw fault_in(written.substr(bad), describe_bad_escape(written.substr(bad), false));
}

void Scanner::unescape_iri(std::string_view written, std::string& out) const {
  const std::size_t bad = append_unescaped_iri(written, out);
  if (bad == std::string_view::npos) return;
  throw fault_in(written.substr(bad), describe_bad_escape(written.substr(bad), true));
}

Fault Scanner::fault(std::string cause) const {
  return fault_in(rest_.empty() ? chunk_.substr(token_end_ - chunk_.data()) : rest_,
                  std::move(cause));
}

Fault Scanner::fault_in(std::string_view place, std::string cause) const {
  Fault fault(std::move(cause), chunk_, place.data() - chunk_.data());
  fault.follow(lines_before_);
  return fault;
}

Fault Scanner::unexpected_character() const {
  std::size_t size = 0;
  const auto code = static_cast<unsigned>(support::next_code_point(rest_, size));
  if (size == 1) return fault("unexpected character");
  return fault(fmt::format("unexpected character U+{:04X}", code));  // it may look like a space
}

}  // namespace pathfinder::loader
