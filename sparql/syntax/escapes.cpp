#include "sparql/syntax/escapes.hpp"

#include "parsing/escapes.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/iri.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using parsing::code_point_escape;
using parsing::EscapedCodePoint;
using parsing::unescape;

/// As in a file of data, so that a query can name whatever was loaded.
bool may_be_escaped_in_iri(char32_t code) {
  return code >= 0x80 || support::is_iri_byte(static_cast<char>(code)) ||
         rdf_store::is_escaped_in_iri(code);
}

}  // namespace

std::string unescape_name(std::string_view token) {
  return unescape(token, [](std::string_view escape) {
    return code_point_escape(escape).value_or(
        EscapedCodePoint{static_cast<unsigned char>(escape[1]), 2});
  });
}

std::string keyword_form(std::string_view token) {
  std::string word = unescape_name(token);
  for (char& letter : word) {
    if (letter >= 'a' && letter <= 'z') letter += 'A' - 'a';
  }
  return word;
}

std::string unescape_string(std::string_view token, const support::SourceText& source) {
  const std::size_t quotes = token.size() > 2 && token[1] == token[0] ? 3 : 1;
  return unescape(token.substr(quotes, token.size() - 2 * quotes), [&](std::string_view text) {
    const auto escape = parsing::string_escape(text);
    if (!escape) parsing::reject_escape(text, source);
    return *escape;
  });
}

std::string unescape_iri(std::string_view token, const support::SourceText& source) {
  return unescape(token.substr(1, token.size() - 2), [&](std::string_view text) {
    const auto escape = code_point_escape(text);
    if (!escape || !may_be_escaped_in_iri(escape->code)) {
      source.fail(text.substr(0, escape ? escape->size : 1), "an IRI cannot hold this character",
                  "percent-encode it, as in %20 for a space");
    }
    return *escape;
  });
}

}  // namespace pathfinder::sparql::syntax
