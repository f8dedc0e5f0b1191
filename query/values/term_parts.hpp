#pragma once

#include <string>
#include <string_view>

#include "rdf_store/term.hpp"

namespace pathfinder::query {

/// The text of a term (rdf_store/term.hpp) taken apart without a copy.
struct TermParts {
  using Kind = rdf_store::Term::Kind;

  /// Needs a well-formed text, which outlives this.
  explicit TermParts(std::string_view whole) noexcept : text(whole) {
    if (rdf_store::is_triple_text(text)) {
      kind = Kind::kTriple;
      value = text;
    } else if (text.front() == '<') {
      value = text.substr(1, text.size() - 2);
    } else if (text.front() == '_') {
      kind = Kind::kBlank;
      value = text.substr(2);
    } else {
      kind = Kind::kLiteral;
      const std::size_t quote = text.rfind('"');
      value = text.substr(1, quote - 1);
      const std::string_view suffix = text.substr(quote + 1);
      if (suffix.starts_with('@')) language = suffix.substr(1);
      if (suffix.starts_with('^')) datatype = suffix.substr(3, suffix.size() - 4);
    }
  }

  /// `value` without its escapes. `buffer` holds it if it had any.
  std::string_view unescaped(std::string& buffer) const {
    if (kind == Kind::kTriple || value.find('\\') == std::string_view::npos) return value;
    buffer = rdf_store::from_text(text).value;
    return buffer;
  }

  std::string_view text;
  Kind kind = Kind::kIri;
  std::string_view value;  ///< the IRI, the label, or the lexical form, with its escapes
  std::string_view datatype;
  std::string_view language;
};

}  // namespace pathfinder::query
