#include "query/functions/value.hpp"

#include <utility>

#include "rdf_store/inline_value.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {

namespace {

namespace vocabulary = rdf_store::vocabulary;

xsd::Moment inline_moment(rdf_store::TermId id) {
  const std::chrono::year_month_day day = day_of(id);
  xsd::Moment moment{xsd::Moment::kDate, static_cast<int>(day.year()),
                     static_cast<int>(static_cast<unsigned>(day.month())),
                     static_cast<int>(static_cast<unsigned>(day.day()))};
  if (inline_kind(id) == rdf_store::InlineKind::kDate) return moment;
  const auto time = time_of(id);
  moment.fields = xsd::Moment::kDateTime;
  moment.hour = static_cast<int>(time.hours().count());
  moment.minute = static_cast<int>(time.minutes().count());
  moment.second = xsd::Decimal((time.seconds() + time.subseconds()).count(), 3);
  if (inline_kind(id) == rdf_store::InlineKind::kUtcDateTime) moment.zone = 0;
  return moment;
}

}  // namespace

Value::Kind Value::kind_of(const TermParts& term) noexcept {
  if (term.kind == TermParts::Kind::kIri) return Kind::kIri;
  if (term.kind == TermParts::Kind::kBlank) return Kind::kBlank;
  if (term.kind == TermParts::Kind::kTriple) return Kind::kTriple;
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
  inline_id_ = rdf_store::kNoTerm;
}

void Value::set_inline(rdf_store::TermId id) {
  using rdf_store::InlineKind;
  const InlineKind kind = inline_kind(id);
  if (kind == InlineKind::kInteger) return set(xsd::Number::integer(integer_value(id)));
  if (kind == InlineKind::kBoolean) return set(id == rdf_store::boolean_id(true));
  if (kind == InlineKind::kDecimal) {
    set(xsd::Number::decimal(xsd::Decimal(fixed_point_value(id), rdf_store::kFixedPointDigits)));
  } else if (is_double(kind)) {
    set(xsd::Number::real(double_value(id)));
  } else {
    set(inline_moment(id));
  }
  inline_id_ = id;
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
  if (inline_id_ == rdf_store::kNoTerm) {
    lexical_ = canonical_form(meaning_);
  } else {
    std::string lexical;
    append_inline_lexical(inline_id_, lexical);
    lexical_ = lexical;
  }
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
