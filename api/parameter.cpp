#include "api/parameter.hpp"

#include <fmt/core.h>

#include <utility>

#include "query/functions/xsd/number.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"
#include "support/source_text.hpp"
#include "support/utf8.hpp"

namespace pathfinder {
namespace {

namespace vocabulary = rdf_store::vocabulary;

languages::JsonValues::Value value_of(const std::string& name, const Term& term,
                                      languages::JsonValues& values) {
  const auto refusal = [&](std::string_view problem) {
    return support::UsageError(fmt::format("the parameter {} {}", support::excerpt(name), problem));
  };
  if (!support::is_utf8(term.value)) throw refusal("is not UTF-8");
  if (term.kind == Term::Kind::kIri) {
    if (!support::is_valid_iri(term.value)) throw refusal("is no absolute IRI");
    return rdf_store::Term::iri(term.value);
  }
  if (term.kind != Term::Kind::kLiteral) {
    throw refusal("is a blank node or a triple term; pass its elementId, and compare that");
  }
  if (term.datatype == vocabulary::kRdfJson) {
    if (auto value = values.value_of(term.value)) return std::move(*value);
    throw refusal(languages::JsonValues::fault());
  }
  // GQL does not see languages.
  if (term.datatype.empty() || !term.language.empty()) return rdf_store::Term::literal(term.value);
  if (!support::is_valid_iri(term.datatype)) throw refusal("has a datatype that is no IRI");
  return rdf_store::Term::literal(term.value, term.datatype);
}

}  // namespace

Parameter::Parameter(double number)
    : term_(typed(query::functions::xsd::Number::real(number).canonical(), "double")) {}

Parameter Parameter::json(std::string text) {
  return Term{Term::Kind::kLiteral, std::move(text), std::string(vocabulary::kRdfJson), {}};
}

Term Parameter::typed(std::string lexical, std::string_view type) {
  return {Term::Kind::kLiteral, std::move(lexical), std::string(vocabulary::kXsd).append(type), {}};
}

languages::Parameters api::parameters_of(const RequestOptions& options,
                                         const rdf_store::Snapshot& snapshot,
                                         support::MemoryBudget& budget) {
  languages::JsonValues values(snapshot, budget);
  languages::Parameters parameters;
  for (const auto& [name, parameter] : options.parameters) {
    const std::optional<Term>& term = parameter.term();
    parameters[name] = term ? value_of(name, *term, values) : std::nullopt;
  }
  return parameters;
}

}  // namespace pathfinder
