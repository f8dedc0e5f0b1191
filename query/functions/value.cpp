#include "query/functions/value.hpp"

#include <utility>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {

namespace vocabulary = rdf_store::vocabulary;

Value::Kind Value::kind_of(const TermParts& term) noexcept {
  if (term.kind == TermParts::Kind::kIri) return Kind::kIri;
  if (term.kind == TermParts::Kind::kBlank) return Kind::kBlank;
  if (!term.language.empty()) return Kind::kTagged;
  return term.datatype.empty() ? Kind::kString : Kind::kTyped;
}

std::pmr::string& Value::start(Kind kind, std::string_view language) {
  kind_ = kind;
  meaning_ = std::monostate();
  spelled_ = true;
  suffix_ = language;
  lexical_.clear();
  return lexical_;
}

void Value::set(const TermParts& term) {
  std::string buffer;
  const auto iri_of = [&](std::string_view text) -> std::string_view {
    if (text.find('\\') == std::string_view::npos) return text;
    return buffer = rdf_store::unescape_iri(text);
  };
  start(kind_of(term), term.language.empty() ? iri_of(term.datatype) : term.language);
  lexical_ = kind_ == Kind::kIri ? iri_of(term.value) : term.unescaped(buffer);
  if (kind_ == Kind::kTyped) interpret();
}

void Value::set(Meaning meaning) {
  meaning_ = std::move(meaning);
  kind_ = has_meaning() ? Kind::kTyped : Kind::kError;
  spelled_ = !has_meaning();
}

void Value::set_typed(std::string_view lexical, std::string_view datatype) {
  if (datatype == vocabulary::kXsdString) {
    start(Kind::kString) = lexical;
  } else {
    start(Kind::kTyped, datatype) = lexical;
    interpret();
  }
}

void Value::interpret() {
  if (const Datatype* datatype = find_datatype(suffix_)) meaning_ = datatype->parse(lexical_);
}

void Value::spell() const {
  lexical_ = canonical_form(meaning_);
  suffix_.assign(vocabulary::kXsd).append(datatype_of(meaning_).name);
  spelled_ = true;
}

bool Value::is_path() const noexcept {
  return kind_ == Kind::kTyped && !has_meaning() && suffix_ == vocabulary::kPathDatatype;
}

void Value::append_text(std::string& out) const {
  if (kind_ == Kind::kIri) return rdf_store::append_iri_text(lexical_, out);
  out += '"';
  rdf_store::append_escaped(lexical(), out);
  out += '"';
  if (kind_ == Kind::kTagged) out.append("@").append(suffix_);
  if (kind_ == Kind::kTyped) rdf_store::append_iri_text(suffix_, out += "^^");
}

}  // namespace pathfinder::query::functions
