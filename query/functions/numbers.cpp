#include "query/functions/numbers.hpp"

#include "query/functions/function_state.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {

std::optional<xsd::Number> read_number(TermId id, Environment& environment) {
  if (tag_of(id) == rdf_store::TermTag::kInteger) return xsd::Number::integer(integer_value(id));
  environment.context().cancellation.check();  // what follows may be long arithmetic
  const auto* number = environment.context().decode(id).as<xsd::Number>();
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

TermId add_number(const xsd::Number& number, QueryTerms::Scratch& scratch) {
  const Meaning meaning = number;
  if (const TermId id = inline_id_of(meaning); id != kNoTerm) return id;
  const auto datatype = std::string(rdf_store::vocabulary::kXsd).append(datatype_of(meaning).name);
  return scratch.add(rdf_store::Term::literal(number.canonical(), datatype));
}

TermId add_integer(std::string_view digits, QueryTerms::Scratch& scratch) {
  return add_number(xsd::Number::parse(xsd::Number::Type::kInteger, digits).value(), scratch);
}

}  // namespace pathfinder::query::functions
