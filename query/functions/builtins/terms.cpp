// Functions that test RDF terms, take them apart and make them.

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "query/functions/builtins/table.hpp"
#include "query/functions/comparison.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"

namespace pathfinder::query::functions {
namespace {

namespace vocabulary = rdf_store::vocabulary;
using Kind = Value::Kind;

template <Kind... Kinds>
Operand has_kind(Call& call) {
  const Kind kind = call.outline(call.operand(0)).kind;
  return kind == Kind::kError ? kError : boolean(((kind == Kinds) || ...));
}

Operand is_numeric(Call& call) {
  const Value& value = call.value(0);
  return value.is_error() ? kError : boolean(value.as<xsd::Number>() != nullptr);
}

Operand str(Call& call) {
  const Value& value = call.value(0);
  if (!Value::has_str(value.kind())) return kError;
  return call.string(value.lexical());
}

using Language = rdf_store::Language;

/// Both parts are empty for a term that has no language.
Language language_of(const Outline& term) {
  return Language(term.kind == Kind::kTagged ? term.suffix : std::string_view());
}

/// LANG or LANGDIR.
template <std::string_view Language::*Part>
Operand language_part(Call& call) {
  const Outline term = call.outline(call.operand(0));
  return term.kind < Kind::kString ? kError : call.string(language_of(term).*Part);
}

template <std::string_view Language::*Part>
Operand has_language_part(Call& call) {
  const Outline term = call.outline(call.operand(0));
  return term.kind == Kind::kError ? kError : boolean(!(language_of(term).*Part).empty());
}

Operand datatype(Call& call) {
  const Operand operand = call.operand(0);
  const Outline term = call.outline(operand);
  if (term.kind == Kind::kString) return call.iri(vocabulary::kXsdString);
  if (term.kind == Kind::kTagged) {
    return call.iri(language_of(term).direction.empty() ? vocabulary::kRdfLangString
                                                        : vocabulary::kRdfDirLangString);
  }
  if (term.kind != Kind::kTyped) return kError;
  const bool may_have_escapes = term.suffix.find('\\') != std::string_view::npos;
  return call.iri(may_have_escapes ? call.value(0, operand).datatype() : term.suffix);
}

Operand iri(Call& call) {
  const Operand operand = call.operand(0);
  const Value& value = call.value(0, operand);
  if (value.kind() == Kind::kIri) return operand;
  if (!value.is_simple()) return kError;
  const std::string resolved = support::resolve_iri(call.context().base_iri, value.lexical());
  return support::is_valid_iri(resolved) ? call.iri(resolved) : kError;
}

Operand blank_node(Call& call) {
  FunctionState& context = call.context();
  if (call.size() == 0) return {context.terms.new_blank()};
  const Value& name = call.value(0);
  if (!name.is_simple()) return kError;
  auto entry = context.blanks.find(name.lexical());
  if (entry == context.blanks.end()) {
    entry = context.blanks.emplace(name.lexical(), context.terms.new_blank()).first;
  }
  return {entry->second};
}

Operand with_datatype(Call& call) {
  const Value& lexical = call.value(0);
  const Value& type = call.value(1);
  if (!lexical.is_simple() || type.kind() != Kind::kIri) return kError;
  if (type.lexical() == vocabulary::kRdfLangString) return kError;  // it would need a language
  return call.typed(lexical.lexical(), type.lexical());
}

/// Letters, then any number of parts of letters and digits, each after a hyphen.
bool is_language_tag(std::string_view tag) {
  bool first_part = true;
  char previous = '-';
  for (const char c : tag) {
    const bool allowed = first_part ? absl::ascii_isalpha(c) : absl::ascii_isalnum(c);
    if (c == '-' ? previous == '-' : !allowed) return false;
    first_part = first_part && c != '-';
    previous = c;
  }
  return previous != '-';
}

/// STRLANG, or STRLANGDIR.
Operand with_language(Call& call) {
  const Value& lexical = call.value(0);
  const Value& tag = call.value(1);
  if (!lexical.is_simple() || !tag.is_simple() || !is_language_tag(tag.lexical())) return kError;
  if (call.size() == 2) return call.string(lexical.lexical(), tag.lexical());
  const Value& direction = call.value(2);
  if (!direction.is_simple() || (direction.lexical() != "ltr" && direction.lexical() != "rtl"))
    return kError;
  return call.string(lexical.lexical(), fmt::format("{}--{}", tag.lexical(), direction.lexical()));
}

/// The basic filtering of RFC 4647.
Operand language_matches(Call& call) {
  const Value& tag_value = call.value(0);
  const Value& range_value = call.value(1);
  if (!tag_value.is_simple() || !range_value.is_simple()) return kError;
  const std::string_view tag = tag_value.lexical();
  const std::string_view range = range_value.lexical();
  if (range == "*") return boolean(!tag.empty());
  return boolean(same_language(tag.substr(0, range.size()), range) &&
                 (tag.size() == range.size() || tag[range.size()] == '-'));
}

/// Version 4 of RFC 4122: all is random but the version and the two bits of the variant.
std::string new_uuid(FunctionState& context) {
  const std::uint64_t high = context.random_bits();
  const std::uint64_t low = context.random_bits();
  return fmt::format("{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}", high >> 32, (high >> 16) & 0xFFFF,
                     high & 0xFFF, 0x8000 | (low & 0x3FFF), low >> 16);
}

Operand uuid(Call& call) { return call.iri("urn:uuid:" + new_uuid(call.context())); }
Operand uuid_string(Call& call) { return call.string(new_uuid(call.context())); }

}  // namespace

std::vector<Function> term_functions() {
  return {
      {"ISIRI", 1, 1, has_kind<Kind::kIri>},
      {"ISBLANK", 1, 1, has_kind<Kind::kBlank>},
      {"ISLITERAL", 1, 1, has_kind<Kind::kString, Kind::kTagged, Kind::kTyped>},
      {"ISNUMERIC", 1, 1, is_numeric},
      {"STR", 1, 1, str},
      {"LANG", 1, 1, language_part<&Language::tag>},
      {"LANGDIR", 1, 1, language_part<&Language::direction>},
      {"HASLANG", 1, 1, has_language_part<&Language::tag>},
      {"HASLANGDIR", 1, 1, has_language_part<&Language::direction>},
      {"DATATYPE", 1, 1, datatype},
      {"IRI", 1, 1, iri},
      {"STRDT", 2, 2, with_datatype},
      {"STRLANG", 2, 2, with_language},
      {"STRLANGDIR", 3, 3, with_language},
      {"LANGMATCHES", 2, 2, language_matches},
      {"BNODE", 0, 1, blank_node, nullptr, Purity::kVolatile},
      {"UUID", 0, 0, uuid, nullptr, Purity::kVolatile},
      {"STRUUID", 0, 0, uuid_string, nullptr, Purity::kVolatile},
  };
}

}  // namespace pathfinder::query::functions
