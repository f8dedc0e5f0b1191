#include "loader/read/plain_line.hpp"

#include <algorithm>

#include "loader/read/byte_search.hpp"
#include "loader/read/escapes.hpp"
#include "loader/read/tokens.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// Like `find_stop`, for a `stops` that holds for all bytes past ASCII. It steps over those that
/// are UTF-8.
template <typename Stops>
std::size_t find_ascii_stop(std::string_view text, std::size_t at, Stops stops) {
  while ((at = find_stop(text, at, stops)) < text.size() && (text[at] & 0x80) != 0) {
    std::size_t next = at;
    support::next_code_point(text, next);
    if (next == at + 1) break;
    at = next;
  }
  return at;
}

constexpr auto kInterruptsString = [](auto c) { return (c < 0) | kEscapedInString(c); };

std::size_t iri_size(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  const std::size_t end = find_ascii_stop(text, 1, kInterruptsIri);
  if (end == text.size() || text[end] != '>') return 0;
  const std::string_view iri = text.substr(1, end - 1);
  return iri.starts_with("http:") || support::is_absolute_iri(iri) ? end + 1 : 0;
}

/// The size of the language tag or datatype that `text` starts with, if it is a plain one.
std::size_t suffix_size(std::string_view text) {
  if (text.starts_with('@')) {
    const std::size_t size = language_size(text.substr(1));
    return size == 0 || text.substr(size + 1).starts_with('_') ? 0 : size + 1;
  }
  const std::size_t size = text.starts_with("^^") ? iri_size(text.substr(2)) : 0;
  return size == 0 ? 0 : size + 2;
}

constexpr bool is_canonical_escape(char c) { return c == '"' || c == '\\' || c == 'n' || c == 'r'; }

}  // namespace

std::size_t PlainLineParser::parse(std::string_view text, Statement& statement) {
  rest_ = text;
  statement.subject = rest_.starts_with('<') ? iri_like(last_subject_) : resource();
  if (statement.subject.empty() || (statement.predicate = iri_like(last_predicate_)).empty() ||
      (statement.object = object()).empty()) {
    return 0;
  }
  statement.graph = quads_ ? resource() : std::string_view();
  if (!rest_.starts_with('.')) return 0;
  take(1);
  return rest_.empty() || is_line_end(rest_.front()) ? text.size() - rest_.size() : 0;
}

std::string_view PlainLineParser::object() {
  if (rest_.starts_with('"')) return literal();
  return rest_.starts_with("<<(") ? triple_term() : resource();
}

std::string_view PlainLineParser::triple_term() {
  triple_.clear();
  std::size_t depth = 0;
  for (; rest_.starts_with("<<("); ++depth) {
    triple_.append(take(3)) += ' ';
    const std::string_view subject = resource();
    const std::string_view predicate = iri();
    if (subject.empty() || predicate.empty() || depth == rdf_store::kMaxTripleNesting) return {};
    triple_.append(subject) += ' ';
    triple_.append(predicate) += ' ';
  }
  const std::string_view innermost = object();
  if (innermost.empty()) return {};
  triple_ += innermost;
  for (; depth > 0; --depth) {
    if (!rest_.starts_with(")>>")) return {};
    (triple_ += ' ') += take(3);
  }
  return triple_;
}

std::string_view PlainLineParser::resource() {
  if (!rest_.starts_with("_:")) return iri();
  const std::string_view label = rest_.substr(2, label_size(rest_.substr(2)));
  const bool plain =
      !label.empty() && std::none_of(label.begin(), label.end(), [](char c) { return c & 0x80; });
  return take(plain ? 2 + label.size() : 0);
}

std::string_view PlainLineParser::iri() { return take(iri_size(rest_)); }

std::string_view PlainLineParser::iri_like(std::string_view& last) {
  if (last.empty() || !starts_with_bytes(rest_, last)) return last = iri();
  take(last.size());
  return last;
}

std::string_view PlainLineParser::literal() {
  bool canonical = true;
  std::size_t end = find_ascii_stop(rest_, 1, kInterruptsString);
  while (end + 1 < rest_.size() && rest_[end] == '\\') {
    canonical = canonical && is_canonical_escape(rest_[end + 1]);
    end = find_ascii_stop(rest_, end + 2, kInterruptsString);
  }
  if (end == rest_.size() || rest_[end++] != '"') return {};
  std::string_view text = take(end + suffix_size(rest_.substr(end)));
  const std::string_view suffix = text.substr(end);
  if (suffix.starts_with('^') &&
      suffix.substr(3, suffix.size() - 4) == rdf_store::vocabulary::kXsdString) {
    text.remove_suffix(suffix.size());
  }
  return canonical ? text : respell(text, end - 1);
}

std::string_view PlainLineParser::take(std::size_t size) {
  const std::string_view token(rest_.data(), size);
  while (size < rest_.size() && (rest_[size] == ' ' || rest_[size] == '\t')) ++size;
  rest_.remove_prefix(size);
  return token;
}

std::string_view PlainLineParser::respell(std::string_view literal, std::size_t closing_quote) {
  respelled_ = '"';
  const std::size_t bad = append_respelled(literal.substr(1, closing_quote - 1), respelled_);
  if (bad != std::string_view::npos) return {};
  return respelled_.append(literal.substr(closing_quote));
}

}  // namespace pathfinder::loader
