#include "gql/syntax/abstract/literals.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include <charconv>
#include <cmath>
#include <limits>

#include "parsing/escapes.hpp"

namespace pathfinder::gql::syntax {
namespace {

using parsing::EscapedCodePoint;

[[noreturn]] void reject_number(Syntax token, const Reader& reader) {
  reader.fail(token, "this is no number",
              "numbers look like 42, 1.5e3, 0x2A and 0o52; put a name that starts with a digit in "
              "backticks");
}

/// Without the underscores, each of which stands between two digits.
std::string plain_digits(Syntax token, const Reader& reader) {
  const std::string_view text = token.text();
  std::string digits;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '_') {
      digits += text[i];
    } else if (i + 1 == text.size() || !absl::ascii_isxdigit(text[i + 1])) {
      reject_number(token, reader);
    }
  }
  return digits;
}

int base_of(std::string_view digits) {
  if (digits.size() < 2 || digits[0] != '0') return 10;
  const char letter = absl::ascii_tolower(digits[1]);
  return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
}

}  // namespace

std::string unquote_name(std::string_view text) {
  if (!text.starts_with('`')) return std::string(text);
  const auto backtick = [](std::string_view /*two*/) { return EscapedCodePoint{'`', 2}; };
  return parsing::unescape(text.substr(1, text.size() - 2), backtick, "`");
}

ast::Name name(Syntax token, const Reader& reader) {
  std::string_view text = token.text();
  if (text[0] == '?' || text[0] == '$') text.remove_prefix(1);
  return {unquote_name(text), reader.place_of(token)};
}

std::string folded(Syntax node) {
  std::string text;
  for (const char letter : node.text()) {
    if (!absl::ascii_isspace(letter) && letter != '`') text += absl::ascii_tolower(letter);
  }
  return text;
}

std::vector<ast::Name> names(Syntax parent, const Reader& reader) {
  std::vector<ast::Name> all;
  for (const Syntax child : parent) {
    if (child.is(Token::kName)) all.push_back(name(child, reader));
  }
  return all;
}

// A backslash that starts no escape stays, so that a regular expression may be written '\d+'.
std::string string_value(Syntax token, const Reader& reader) {
  const std::string_view text = token.text();
  const auto decode = [&](std::string_view rest) {
    if (rest[0] != '\\' || rest[1] == '`')
      return EscapedCodePoint{static_cast<char32_t>(rest[1]), 2};
    if (const auto escape = parsing::string_escape(rest)) return *escape;
    if (rest[1] == 'u') parsing::reject_escape(rest, reader.source());
    return EscapedCodePoint{'\\', 1};
  };
  return parsing::unescape(text.substr(1, text.size() - 2), decode,
                           text[0] == '"' ? "\\\"" : "\\'");
}

std::uint64_t whole_number(Syntax token, const Reader& reader) {
  const std::string digits = plain_digits(token, reader);
  const int base = base_of(digits);
  const char* end = digits.data() + digits.size();
  std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
  const auto read = std::from_chars(digits.data() + (base == 10 ? 0 : 2), end, value, base);
  if (read.ptr != end || read.ec == std::errc::invalid_argument) reject_number(token, reader);
  if (base == 10 && digits[0] == '0' && value > 9) {
    reader.fail(token, "a number that starts with 0 is octal in some systems and decimal in others",
                "leave out the 0, or write 0o before an octal number");
  }
  return value;
}

std::string number_text(Syntax token, bool is_negative, const Reader& reader) {
  if (token.is(Token::kInteger)) {
    const std::uint64_t value = whole_number(token, reader);
    constexpr std::uint64_t kGreatest = std::numeric_limits<std::int64_t>::max();
    if (value > kGreatest + (is_negative ? 1 : 0)) {
      reader.fail(token, "this integer does not fit 64 bits", "for a float, write .0 after it");
    }
    return (is_negative && value > 0 ? "-" : "") + std::to_string(value);
  }
  const std::string digits = plain_digits(token, reader);
  double value = 0;
  if (!absl::SimpleAtod(digits, &value)) reject_number(token, reader);
  if (!std::isfinite(value)) reader.fail(token, "this float is greater than the greatest, 1.8e308");
  return is_negative ? "-" + digits : digits;
}

}  // namespace pathfinder::gql::syntax
