#include "query/functions/regex/java_syntax.hpp"

#include <absl/strings/ascii.h>

#include <array>
#include <charconv>
#include <vector>

#include "query/functions/regex/character_class.hpp"
#include "query/functions/regex/translation.hpp"
#include "query/functions/xsd/lexical.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::take;

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

/// The escapes that XPath lacks or reads otherwise, and what they stand for between brackets.
constexpr auto kClasses = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"d", "0-9"},
    {"D", "\\x00-/:-\U0010FFFF"},
    {"w", "0-9A-Z_a-z"},
    // Without the long s and the Kelvin sign, which would bring in s and k if case is ignored.
    {"W", "\\x00-/:-@\\[-\\^`{-\u017E\u0180-\u2129\u212B-\U0010FFFF"},
    {"s", "\\x09-\\x0D\\x20"},
    {"S", "\\x00-\\x08\\x0E-\\x1F!-\U0010FFFF"},
    {"h", "\\t\\p{Zs}"},
    {"v", "\\x0A-\\x0D\\x85\\u2028\\u2029"},
    {"a", "\\x07"},
    {"e", "\\x1B"},
    {"f", "\\x0C"},
    {"pL", "\\p{L}"},
    {"pN", "\\p{N}"},
    {"p{IsAlphabetic}", "\\p{L}\\p{Nl}"},
    {"p{Alpha}", "A-Za-z"},
    {"p{Alnum}", "0-9A-Za-z"},
    {"p{Digit}", "0-9"},
    {"p{XDigit}", "0-9A-Fa-f"},
    {"p{Lower}", "a-z"},
    {"p{Upper}", "A-Z"},
    {"p{Space}", "\\x09-\\x0D\\x20"},
    {"p{Blank}", "\\t\\x20"},
    {"p{Punct}", "!-/:-@\\[-`{-~"},
    {"p{Graph}", "!-~"},
    {"p{Print}", "\\x20-~"},
    {"p{Cntrl}", "\\x00-\\x1F\\x7F"},
    {"p{ASCII}", "\\x00-\\x7F"},
});

/// The same for those that match no character.
constexpr auto kAnchors = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"\\A", "(?-m:^)"},
    {"\\z", "(?-m:$)"},
    {"\\Z", "(?-m:(?=\\n?$))"},
});

/// Reads a pattern from left to right.
class Rewriter {
 public:
  explicit Rewriter(std::string_view pattern) : rest_(pattern) {}

  std::string run() && {
    while (!rest_.empty()) piece();
    if (ignores_space_.size() > 1) throw MalformedRegex("a ( is not closed");
    return std::move(out_ += ")$");
  }

 private:
  void piece() {
    for (const auto& [java, ours] : kAnchors)
      if (take(rest_, java)) return emit(ours);
    if (ignores_space_.back() && absl::ascii_isspace(rest_.front())) return rest_.remove_prefix(1);
    if (ignores_space_.back() && rest_.front() == '#')
      return rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    if (take(rest_, '(')) return open_group();
    if (take(rest_, '[')) return brackets();
    if (take(rest_, '\\')) return escape(false);
    if (rest_.front() == ')') {
      if (ignores_space_.size() == 1) throw MalformedRegex("a ) closes no group");
      ignores_space_.pop_back();
    }
    copy(1);
  }

  void emit(std::string_view text) { out_ += text; }

  void copy(std::size_t count) {
    emit(rest_.substr(0, count));
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  void emit_literal(std::string_view text) {
    for (const char c : text) {
      if (absl::ascii_ispunct(c)) out_ += '\\';
      out_ += c;
    }
  }

  void open_group() {
    ignores_space_.push_back(ignores_space_.back());
    emit("(");
    if (!rest_.starts_with('?')) return;
    if (rest_.starts_with("?<") && rest_.size() > 2 && absl::ascii_isalpha(rest_[2])) {
      const std::size_t end = rest_.find('>');  // of a name, which nothing can refer to
      return rest_.remove_prefix(end == std::string_view::npos ? 0 : end + 1);
    }
    const std::size_t end = rest_.find_first_not_of("imsxudU-", 1);
    if (end == std::string_view::npos || (rest_[end] != ')' && rest_[end] != ':')) return;
    // Case is always that of Unicode, so `u` changes nothing.
    bool is_on = true;
    for (const char flag : rest_.substr(0, end + 1)) {
      is_on = is_on && flag != '-';
      if (flag == 'x') ignores_space_.back() = is_on;
      if (flag == 'U') is_unicode_ = is_on;
      if (std::string_view("xudU").find(flag) == std::string_view::npos) out_ += flag;
    }
    if (rest_[end] == ')') ignores_space_.erase(ignores_space_.end() - 2);
    rest_.remove_prefix(end + 1);
  }

  /// What follows a backslash.
  void escape(bool in_brackets) {
    if (take(rest_, 'Q')) {
      const std::string_view quoted = rest_.substr(0, rest_.find("\\E"));
      emit_literal(quoted);
      rest_.remove_prefix(quoted.size());
      take(rest_, "\\E");
      return;
    }
    if (rest_.starts_with("x{")) return code_point();
    if (rest_.empty() || std::string_view("iIcC").find(rest_[0]) != std::string_view::npos)
      throw MalformedRegex("a backslash starts no escape that it knows");
    if (const std::optional<std::string_view> members = take_class()) {
      emit(in_brackets ? std::string(*members) : '[' + std::string(*members) + ']');
      if (in_brackets && take(rest_, '-')) emit("\\-");  // no range starts at a class
      return;
    }
    emit("\\");
    copy(1);
  }

  std::optional<std::string_view> take_class() {
    if (is_unicode_ && take(rest_, 'w')) return "\\p{L}\\p{M}\\p{Nd}\\p{Pc}";
    if (is_unicode_ && take(rest_, 'd')) return "\\d";
    for (const auto& [name, members] : kClasses)
      if (take(rest_, name)) return members;
    return {};
  }

  /// `x{1F600}`.
  void code_point() {
    std::uint32_t code = 0;
    const auto read = std::from_chars(rest_.data() + 2, rest_.data() + rest_.size(), code, 16);
    rest_.remove_prefix(read.ptr - rest_.data());
    if (read.ec != std::errc() || !take(rest_, '}') || code > support::kLastCodePoint ||
        support::is_surrogate(code))
      throw MalformedRegex("\\x{ starts no code point");
    std::string character;
    support::append_utf8(code, character);
    emit_literal(character);
  }

  /// A class in a class adds its members, and an intersection subtracts the complement.
  void brackets() {
    emit(take(rest_, '^') ? "[^" : "[");
    if (take(rest_, ']')) emit("\\]");
    std::vector<std::string_view> ends{"]"};
    while (!ends.empty()) {
      if (rest_.empty()) throw MalformedRegex("a [ is not closed");
      if (take(rest_, ']')) {
        emit(ends.back());
        ends.pop_back();
      } else if (take(rest_, "&&[")) {
        emit(take(rest_, '^') ? "-[" : "-[^");
        ends.emplace_back("]");
      } else if (rest_.starts_with("&&") || rest_.starts_with("[^")) {
        throw MalformedRegex("classes can be combined only as in [a-c[x-z]] and [a-z&&[^m]]");
      } else if (take(rest_, '[')) {
        ends.emplace_back();
      } else if (take(rest_, '\\')) {
        escape(true);
      } else {
        copy(1);
      }
    }
  }

  std::string_view rest_;
  std::string out_ = "^(?:";
  std::vector<char> ignores_space_{0};  ///< for the whole pattern, then each group that is open
  bool is_unicode_ = false;
};

}  // namespace

std::string whole_match_of_java_regex(std::string_view pattern) {
  check_regex_size(pattern);
  return Rewriter(pattern).run();
}

}  // namespace pathfinder::query::functions
