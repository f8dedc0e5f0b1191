#include "loader/read/plain_line.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "loader/read/tokens.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// Sixteen bytes at once, in SSE2 or NEON. Bytes past ASCII are negative.
using Bytes = signed char __attribute__((vector_size(16)));

/// The offset of the first byte from `at` on for which `stops` holds, or the size of `text`.
/// `stops` is called with single bytes and with Bytes.
template <typename Stops>
std::size_t find_stop(std::string_view text, std::size_t at, Stops stops) {
  static_assert(std::endian::native == std::endian::little);
  for (; at + sizeof(Bytes) <= text.size(); at += sizeof(Bytes)) {
    Bytes bytes;
    std::memcpy(&bytes, text.data() + at, sizeof bytes);
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(stops(bytes));
    if (low != 0) return at + std::countr_zero(low) / 8;
    if (high != 0) return at + 8 + std::countr_zero(high) / 8;
  }
  while (at < text.size() && !stops(static_cast<signed char>(text[at]))) ++at;
  return at;
}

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

constexpr auto kEndsIri = [](auto c) {
  return (c <= ' ') | (c == '<') | (c == '>') | (c == '"') | (c == '\\') | (c == '^') | (c == '`') |
         ((c >= '{') & (c <= '}'));
};

constexpr auto kInterruptsString = [](auto c) {
  return (c < 0) | (c == '"') | (c == '\\') | (c == '\n') | (c == '\r');
};

std::size_t iri_size(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  const std::size_t end = find_ascii_stop(text, 1, kEndsIri);
  if (end == text.size() || text[end] != '>') return 0;
  const std::string_view iri = text.substr(1, end - 1);
  return iri.starts_with("http:") || support::is_absolute_iri(iri) ? end + 1 : 0;
}

/// The size of the language tag or datatype that `text` starts with, if it is a plain one.
std::size_t suffix_size(std::string_view text) {
  if (text.starts_with('@')) {
    const std::size_t size = language_tag_size(text.substr(1));
    return size == 0 || text.substr(size + 1).starts_with('_') ? 0 : size + 1;
  }
  const std::size_t size = text.starts_with("^^") ? iri_size(text.substr(2)) : 0;
  return size == 0 ? 0 : size + 2;
}

constexpr bool is_canonical_escape(char c) { return c == '"' || c == '\\' || c == 'n' || c == 'r'; }

}  // namespace

std::size_t PlainLineParser::parse(std::string_view text, Statement& statement) {
  rest_ = text;
  if ((statement.subject = resource()).empty() || (statement.predicate = iri()).empty() ||
      (statement.object = rest_.starts_with('"') ? literal() : resource()).empty()) {
    return 0;
  }
  statement.graph = quads_ ? resource() : std::string_view();
  if (!rest_.starts_with('.')) return 0;
  take(1);
  return rest_.empty() || is_line_end(rest_.front()) ? text.size() - rest_.size() : 0;
}

std::string_view PlainLineParser::resource() {
  if (!rest_.starts_with("_:")) return iri();
  const std::string_view label = rest_.substr(2, label_size(rest_.substr(2)));
  const bool plain = !label.empty() && label.front() != '-' && label.front() != '.' &&
                     std::none_of(label.begin(), label.end(), [](char c) { return c & 0x80; });
  return take(plain ? 2 + label.size() : 0);
}

std::string_view PlainLineParser::iri() { return take(iri_size(rest_)); }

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
  return canonical ? text : respell(text);
}

std::string_view PlainLineParser::take(std::size_t size) {
  const std::string_view token(rest_.data(), size);
  while (size < rest_.size() && (rest_[size] == ' ' || rest_[size] == '\t')) ++size;
  rest_.remove_prefix(size);
  return token;
}

std::string_view PlainLineParser::respell(std::string_view literal) {
  respelled_.clear();
  for (std::size_t slash = 0; (slash = literal.find('\\')) != std::string_view::npos;) {
    respelled_.append(literal.substr(0, slash));
    literal.remove_prefix(slash);
    std::size_t size = 2;
    if (is_canonical_escape(literal[1])) {
      respelled_.append(literal.substr(0, size));
    } else if (literal[1] == 't') {
      respelled_ += '\t';
    } else {
      const auto escape = code_escape(literal);
      if (!escape || support::is_surrogate(escape->code) ||
          escape->code > support::kLastCodePoint) {
        return {};
      }
      std::string character;
      support::append_utf8(escape->code, character);
      rdf_store::append_escaped(character, respelled_);
      size = escape->size;
    }
    literal.remove_prefix(size);
  }
  return respelled_.append(literal);
}

}  // namespace pathfinder::loader
