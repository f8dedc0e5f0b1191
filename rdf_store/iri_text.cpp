#include "rdf_store/iri_text.hpp"

#include <algorithm>

#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::string_view kEscapeStart = "\\u00";
constexpr std::size_t kEscapeSize = kEscapeStart.size() + 2;
constexpr std::string_view kDigits = "0123456789ABCDEF";

constexpr auto kNeedsEscape = [](char byte) {
  return is_escaped_in_iri(static_cast<unsigned char>(byte));
};

/// The character whose escape `text` starts with, or NUL.
char escaped_byte(std::string_view text) noexcept {
  if (text.size() < kEscapeSize || !text.starts_with(kEscapeStart)) return '\0';
  const std::size_t high = kDigits.find(text[kEscapeSize - 2]);
  const std::size_t low = kDigits.find(text[kEscapeSize - 1]);
  if (high == std::string_view::npos || low == std::string_view::npos) return '\0';
  const auto byte = static_cast<char>(high * 16 + low);
  return kNeedsEscape(byte) ? byte : '\0';
}

}  // namespace

bool is_term_iri(std::string_view iri) noexcept {
  const auto allowed = [](char byte) { return support::is_iri_byte(byte) || kNeedsEscape(byte); };
  return support::is_absolute_iri(iri) && std::all_of(iri.begin(), iri.end(), allowed) &&
         support::is_utf8(iri);
}

void append_iri_text(std::string_view iri, std::string& out) {
  out += '<';
  while (true) {
    const std::size_t plain = std::find_if(iri.begin(), iri.end(), kNeedsEscape) - iri.begin();
    out += iri.substr(0, plain);
    if (plain == iri.size()) break;
    out.append(kEscapeStart).append({kDigits[iri[plain] / 16], kDigits[iri[plain] % 16]});
    iri.remove_prefix(plain + 1);
  }
  out += '>';
}

std::string iri_text(std::string_view iri) {
  std::string text;
  append_iri_text(iri, text);
  return text;
}

std::string unescape_iri(std::string_view escaped) {
  std::string iri;
  for (std::size_t slash = 0; (slash = escaped.find('\\')) != std::string_view::npos;) {
    iri.append(escaped.substr(0, slash)) += escaped_byte(escaped.substr(slash));
    escaped.remove_prefix(std::min(slash + kEscapeSize, escaped.size()));
  }
  return iri.append(escaped);
}

std::size_t iri_escape_size(std::string_view text) noexcept {
  return escaped_byte(text) != '\0' ? kEscapeSize : 0;
}

}  // namespace pathfinder::rdf_store
