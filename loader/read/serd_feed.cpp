#include "loader/read/serd_feed.hpp"

#include <absl/strings/match.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "loader/read/tokens.hpp"
#include "loader/reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/iri.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

absl::string_view to_absl(std::string_view text) { return {text.data(), text.size()}; }

bool is_word(std::string_view text, const char* word) {
  return absl::EqualsIgnoreCase(to_absl(text), word);
}

std::string describe_bad_iri_byte(char byte) {
  const unsigned code = static_cast<unsigned char>(byte);
  if (rdf_store::is_escaped_in_iri(code)) {
    return fmt::format("an IRI cannot have a bare {0}; write \\u{1:04X} or %{1:02X}", byte, code);
  }
  return fmt::format("an IRI cannot have {}; write %{:02X}",
                     byte == ' ' ? "a space" : "this character", code);
}

}  // namespace

SerdFeed::SerdFeed(RdfFormat format, NextLines next_lines)
    : format_(format), next_lines_(std::move(next_lines)) {}

bool SerdFeed::next_token() {
  ended_ = ended_ || !(long_quote_ != '\0' ? !rest_.empty() || next_chunk() : skip_space());
  if (ended_) return false;
  previous_ = long_quote_ != '\0' ? read_inside_long_string() : read_token();
  return true;
}

bool SerdFeed::next_chunk() {
  const std::string_view lines = next_lines_();
  if (lines.empty()) return false;
  lines_before_ += lines_in_chunk_;
  lines_in_chunk_ = support::position_in(lines, lines.size()).line - 1;
  chunk_ = rest_ = lines;
  token_ = lines.substr(0, 0);
  token_start_ = lines.data();
  const std::size_t invalid = support::find_invalid_utf8(lines);
  if (invalid == std::string_view::npos) return true;
  throw fault_in(lines.substr(invalid), support::describe_invalid_utf8(lines, invalid));
}

bool SerdFeed::skip_space() {
  while (!rest_.empty() || next_chunk()) {
    const char c = rest_.front();
    if (c == ' ' || c == '\t' || is_line_end(c)) {
      rest_.remove_prefix(1);
    } else if (c == '#') {
      rest_.remove_prefix(std::find_if(rest_.begin(), rest_.end(), is_line_end) - rest_.begin());
    } else if (rest_.starts_with(kByteOrderMark)) {  // files were joined with `cat`
      rest_.remove_prefix(kByteOrderMark.size());
    } else {
      return true;
    }
  }
  return false;
}

SerdFeed::Token SerdFeed::read_token() {
  const char c = rest_.front();
  if (c == '<') return read_iri();
  if (c == '"' || c == '\'') return read_string();
  if (c == '@') return read_at_word();
  if (rest_.starts_with("_:")) return read_label();
  if (rest_.starts_with("^^") && previous_ == Token::kString) return give("", 2, Token::kCarets);
  if (const std::size_t size = number_size(rest_)) {
    need_turtle("bare numbers");
    return give(" ", size);
  }
  if (const std::size_t size = name_size(rest_)) return read_name(size);
  return read_punctuation();
}

SerdFeed::Token SerdFeed::read_iri() {
  const auto ends = [](char c) { return !support::is_iri_byte(c) && c != '\\'; };
  const std::size_t end = std::find_if(rest_.begin() + 1, rest_.end(), ends) - rest_.begin();
  if (end == rest_.size() || is_line_end(rest_[end])) {
    throw fault_in(rest_, "this IRI has no closing '>'");
  }
  if (rest_.starts_with("<<")) throw fault_in(rest_, "quoted triples (RDF-star) are not supported");
  if (rest_[end] != '>') {
    throw fault_in(rest_.substr(end), describe_bad_iri_byte(rest_[end]));
  }
  // Serd takes these three relative IRIs for the keywords that they spell.
  const std::string_view iri = rest_.substr(1, end - 1);
  if (is_word(iri, "base") || is_word(iri, "prefix") || is_word(iri, "graph")) {
    rest_.remove_prefix(1);
    return give(" <./", end);
  }
  give(" ", end + 1);
  check_escapes(true);
  return Token::kOther;
}

SerdFeed::Token SerdFeed::read_string() {
  const char quote = rest_.front();
  if (quote == '\'') need_turtle("single quotes");
  if (rest_.size() >= 3 && rest_[1] == quote && rest_[2] == quote) {
    need_turtle("triple quotes");
    long_quote_ = quote;
    return give(" ", 3);
  }
  const std::size_t size = short_string_size(rest_);
  if (size == 0) {
    throw fault_in(rest_, "this string has no closing quote on its line; a line break is \\n");
  }
  give(" ", size);
  check_escapes(false);
  return Token::kString;
}

SerdFeed::Token SerdFeed::read_inside_long_string() {
  if (rest_.front() == long_quote_) {
    // Serd misses an escape that follows a bare quote, so it gets no bare quotes.
    if (!rest_.starts_with(std::string(3, long_quote_))) return give("\\", 1);
    long_quote_ = '\0';
    return give("", 3, Token::kString);
  }
  std::size_t size = 0;
  while (size < rest_.size() && rest_[size] != long_quote_) size += rest_[size] == '\\' ? 2 : 1;
  give("", std::min(size, rest_.size()));
  check_escapes(false);
  return Token::kOther;
}

SerdFeed::Token SerdFeed::read_at_word() {
  const std::size_t size = 1 + language_tag_size(rest_.substr(1));
  if (previous_ != Token::kString) {
    need_turtle("directives");
    return give(" ", size, rest_.starts_with("@prefix") ? Token::kPrefixKeyword : Token::kOther);
  }
  const char next = size < rest_.size() ? rest_[size] : ' ';
  if (size == 1 || next == '-' || next == '_' || is_digit(next)) {
    throw fault_in(rest_, "this is no language tag, which looks like @en or @pt-BR");
  }
  return give("", size);
}

SerdFeed::Token SerdFeed::read_label() {
  const std::string_view label = rest_.substr(2, label_size(rest_.substr(2)));
  std::size_t offset = 0;
  const char32_t first = label.empty() ? '.' : support::next_code_point(label, offset);
  const bool combines = (first >= 0x300 && first < 0x370) || first == 0x203F || first == 0x2040;
  if (first == '.' || first == '-' || first == 0xB7 || combines) {
    throw fault_in(rest_, "a blank node's label starts with a letter, a digit or '_'");
  }
  rest_.remove_prefix(2);
  static_assert(kLabelMark == 'u');
  return give(" _:u", label.size());
}

SerdFeed::Token SerdFeed::read_name(std::size_t size) {
  need_turtle("prefixed names or bare words");
  const std::string_view name = rest_.substr(0, size);
  const std::size_t colon = name.find(':');
  if (colon == std::string_view::npos) {
    if (is_word(name, "prefix")) return give(" ", size, Token::kPrefixKeyword);
    const bool is_keyword = name == "a" || name == "true" || name == "false" ||
                            is_word(name, "base") ||
                            (is_word(name, "graph") && format_ == RdfFormat::kTriG);
    if (is_keyword) return give(" ", size);
    throw fault_in(rest_, "expected a term here: an <IRI>, a prefixed:name or a \"string\"");
  }
  const std::string_view prefix = name.substr(0, colon);
  if (previous_ == Token::kPrefixKeyword) prefixes_.emplace(prefix);
  if (!prefixes_.contains(to_absl(prefix))) {
    throw fault_in(rest_, fmt::format("the prefix {0}: is not declared\n"
                                      "  add a line before it: @prefix {0}: <...> .",
                                      prefix));
  }
  // Serd would see a boolean in `true_friend:x`, so such prefixes get a letter that no one uses.
  const bool like_boolean = name.starts_with("true") || name.starts_with("false");
  return give(like_boolean ? " \U000EFFFF" : " ", size);
}

SerdFeed::Token SerdFeed::read_punctuation() {
  const char c = rest_.front();
  if (std::string_view(".;,[](){}").find(c) == std::string_view::npos) {
    throw fault_in(rest_, "unexpected character");
  }
  if (c != '.') need_turtle(fmt::format("'{}'", c));
  if ((c == '{' || c == '}') && format_ != RdfFormat::kTriG) {
    throw fault_in(rest_, "Turtle has no graphs in braces\n  if this is TriG, give --format trig");
  }
  if ((c == '[' || c == '(') && ++depth_ > kMaxNesting) {
    throw fault_in(rest_, fmt::format("brackets nest deeper than the limit of {}", kMaxNesting));
  }
  if ((c == ']' || c == ')') && depth_ > 0) --depth_;
  return give(" ", 1);
}

SerdFeed::Token SerdFeed::give(std::string_view inserted, std::size_t size, Token kind) {
  // Serd allows no space behind `^^`.
  if (previous_ == Token::kCarets && inserted.starts_with(' ')) inserted.remove_prefix(1);
  inserted_ = inserted;
  token_ = rest_.substr(0, size);
  token_start_ = token_.data();
  rest_.remove_prefix(size);
  return kind;
}

void SerdFeed::check_escapes(bool in_iri) const {
  std::size_t at = 0;
  while ((at = token_.find('\\', at)) != std::string_view::npos) {
    const auto escape = code_escape(token_.substr(at));
    if (escape && support::is_surrogate(escape->code)) {
      throw fault_in(token_.substr(at), "this escape is half of a surrogate pair");
    }
    if (escape && in_iri && escape->code < 0x80 && !rdf_store::is_escaped_in_iri(escape->code) &&
        !support::is_iri_byte(static_cast<char>(escape->code))) {
      throw fault_in(token_.substr(at),
                     fmt::format("an IRI cannot have this character, even escaped; write %{:02X}",
                                 static_cast<unsigned>(escape->code)));
    }
    at += escape ? escape->size : 2;
  }
}

void SerdFeed::need_turtle(std::string_view feature) const {
  if (!is_line_based(format_)) return;
  throw fault_in(rest_, fmt::format("{} has no {}\n  if this is Turtle, give --format ttl",
                                    title_of(format_), feature));
}

Fault SerdFeed::fault(std::string cause) const {
  const bool inside = !ended_ && token_.data() != token_start_;
  return fault_in({token_.data() - (inside ? 1 : 0), 0}, std::move(cause));
}

Fault SerdFeed::fault_at(std::string_view spelling, std::string cause) const {
  const std::size_t found = chunk_.substr(0, token_.data() - chunk_.data()).rfind(spelling);
  if (found == std::string_view::npos) return fault(std::move(cause));
  return fault_in(chunk_.substr(found), std::move(cause));
}

Fault SerdFeed::fault_in(std::string_view place, std::string cause) const {
  Fault fault(std::move(cause), chunk_, place.data() - chunk_.data());
  fault.follow(lines_before_);
  return fault;
}

}  // namespace pathfinder::loader
