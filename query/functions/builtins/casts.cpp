// Constructor functions: one for xsd:string, and one for each datatype that is understood.

#include "query/functions/builtins/table.hpp"
#include "query/functions/xsd/lexical.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {
namespace {

namespace vocabulary = rdf_store::vocabulary;

/// Unlike STR, this writes the value rather than the lexical form.
Operand cast_to_string(Call& call) {
  const Value& value = call.value(0);
  if (!Value::has_str(value.kind())) return kError;
  if (const auto* number = value.as<xsd::Number>()) return call.string(number->plain());
  if (value.has_meaning()) return call.string(canonical_form(value.meaning()));
  return call.string(value.lexical());
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && xsd::is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && xsd::is_space(text.back())) text.remove_suffix(1);
  return text;
}

Operand cast(Call& call, const Datatype& target, std::string_view iri) {
  const Value& value = call.value(0);
  Meaning meaning =
      value.is_simple() ? target.parse(trimmed(value.lexical())) : target.cast(value.meaning());
  const bool derived = target.admits != nullptr;
  if (!derived || std::holds_alternative<std::monostate>(meaning)) {
    return call.computed(std::move(meaning));
  }
  return call.typed(canonical_form(meaning), iri);
}

}  // namespace

std::vector<Function> cast_functions() {
  std::vector<Function> casts{{std::string(vocabulary::kXsdString), 1, 1, cast_to_string}};
  for (const Datatype& target : datatypes()) {
    const std::string iri = std::string(vocabulary::kXsd).append(target.name);
    casts.push_back({iri, 1, 1, [&target, iri](Call& call) { return cast(call, target, iri); }});
  }
  return casts;
}

}  // namespace pathfinder::query::functions
