#include "rdf_store/term.hpp"

#include <utility>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

std::string unescape(std::string_view escaped) {
  std::string lexical;
  lexical.reserve(escaped.size());
  for (std::size_t slash = 0; (slash = escaped.find('\\')) != std::string_view::npos;) {
    const char code = escaped[slash + 1];
    lexical.append(escaped.substr(0, slash)) += code == 'n' ? '\n' : code == 'r' ? '\r' : code;
    escaped.remove_prefix(slash + 2);
  }
  lexical.append(escaped);
  return lexical;
}

}  // namespace

Term Term::blank(std::string label) { return {Kind::kBlank, std::move(label), {}, {}}; }

Term Term::iri(std::string iri) { return {Kind::kIri, std::move(iri), {}, {}}; }

Term Term::literal(std::string lexical, std::string_view datatype) {
  if (datatype == vocabulary::kXsdString) datatype = {};
  return {Kind::kLiteral, std::move(lexical), std::string(datatype), {}};
}

Term Term::tagged(std::string lexical, std::string language) {
  return {Kind::kLiteral, std::move(lexical), {}, std::move(language)};
}

void append_escaped(std::string_view lexical, std::string& out) {
  std::size_t copied = 0;
  for (std::size_t i = 0; i < lexical.size(); ++i) {
    const char c = lexical[i];
    if (c != '"' && c != '\\' && c != '\n' && c != '\r') continue;
    out.append(lexical.substr(copied, i - copied)) += '\\';
    out += c == '\n' ? 'n' : c == '\r' ? 'r' : c;
    copied = i + 1;
  }
  out.append(lexical.substr(copied));
}

void append_text(const Term& term, std::string& out) {
  switch (term.kind) {
    case Term::Kind::kBlank:
      out.append("_:").append(term.value);
      return;
    case Term::Kind::kIri:
      append_iri_text(term.value, out);
      return;
    case Term::Kind::kLiteral:
      out += '"';
      append_escaped(term.value, out);
      out += '"';
      if (!term.language.empty()) out.append("@").append(term.language);
      if (!term.datatype.empty()) append_iri_text(term.datatype, out.append("^^"));
      return;
    case Term::Kind::kTriple:
      out += term.value;
      return;
  }
}

std::string to_text(const Term& term) {
  constexpr std::size_t kPunctuation = 6;
  std::string text;
  text.reserve(term.value.size() + term.datatype.size() + term.language.size() + kPunctuation);
  append_text(term, text);
  return text;
}

Term from_text(std::string_view text) {
  PATHFINDER_CHECK(text.size() >= 2);
  if (is_triple_text(text)) return {Term::Kind::kTriple, std::string(text), {}, {}};
  if (text.front() == '<') return Term::iri(unescape_iri(text.substr(1, text.size() - 2)));
  if (text.front() == '_') return Term::blank(std::string(text.substr(2)));
  const std::size_t quote = text.rfind('"');  // neither an IRI nor a language tag has one
  PATHFINDER_CHECK(text.front() == '"' && quote != 0);
  std::string lexical = unescape(text.substr(1, quote - 1));
  const std::string_view suffix = text.substr(quote + 1);
  if (suffix.empty()) return Term::literal(std::move(lexical));
  if (suffix.front() == '@') return Term::tagged(std::move(lexical), std::string(suffix.substr(1)));
  return Term::literal(std::move(lexical), unescape_iri(suffix.substr(3, suffix.size() - 4)));
}

void append_triple_text(const TripleTexts& parts, std::string& out) {
  out += "<<( ";
  for (const std::string_view part : parts) out.append(part) += ' ';
  out += ")>>";
}

TripleTexts split_triple_text(std::string_view text) noexcept {
  constexpr std::size_t kBracket = std::string_view("<<( ").size();
  PATHFINDER_CHECK(is_triple_text(text) && text.size() > 2 * kBracket);
  std::string_view rest = text.substr(kBracket, text.size() - 2 * kBracket);
  const auto take_word = [&rest] {  // neither an IRI nor a label has a space
    const std::string_view word = rest.substr(0, rest.find(' '));
    rest.remove_prefix(word.size() + 1);
    return word;
  };
  return {take_word(), take_word(), rest};
}

}  // namespace pathfinder::rdf_store
