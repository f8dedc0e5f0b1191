#include "sparql/syntax/parser.hpp"

#include <algorithm>
#include <memory>

#include "parsing/limits.hpp"
#include "sparql/syntax/translate/query.hpp"
#include "sparql/syntax/translate/update.hpp"

namespace pathfinder::sparql::syntax {
namespace {

template <typename Algebra>
Algebra parse(std::string_view text, std::string_view base_iri, support::MemoryBudget* parent,
              const support::Cancellation& cancellation, support::Warnings* warnings,
              const rdf_store::PrefixMap* stored, Rule start,
              Algebra (*translate)(Syntax, Request&)) {
  parsing::check_text_size(text);
  support::MemoryBudget budget(support::MemoryBudget::kUnlimited, parent);
  const support::Reservation decoded_text(budget, text.size());
  const auto source = std::make_shared<const support::SourceText>(text);
  const Tree tree = recognise(*source, start, budget, cancellation);
  support::Warnings unheard;
  if (warnings != nullptr) warnings->set_source(source);
  // A relative IRI in a query just matches nothing, but one in the store could not be loaded again
  // from a dump.
  Request request(*source, base_iri,
                  start == Rule::kQuery ? Request::Unresolved::kKeep : Request::Unresolved::kRefuse,
                  budget, cancellation, warnings != nullptr ? *warnings : unheard, stored);
  return translate(Syntax(tree, *source), request);
}

}  // namespace

algebra::Query parse_query(std::string_view text, std::string_view base_iri,
                           support::MemoryBudget* budget, const support::Cancellation& cancellation,
                           support::Warnings* warnings, const rdf_store::PrefixMap* stored) {
  return parse(text, base_iri, budget, cancellation, warnings, stored, Rule::kQuery,
               translate_query);
}

algebra::Update parse_update(std::string_view text, std::string_view base_iri,
                             support::MemoryBudget* budget,
                             const support::Cancellation& cancellation, support::Warnings* warnings,
                             const rdf_store::PrefixMap* stored) {
  algebra::Update update = parse(text, base_iri, budget, cancellation, warnings, stored,
                                 Rule::kUpdate, translate_update);
  // Only a WHERE clause warns as it runs, and a block of data may be very long.
  const auto has_where = [](const algebra::Operation& operation) {
    return std::holds_alternative<algebra::Modify>(operation.action);
  };
  if (warnings != nullptr && std::ranges::none_of(update.operations, has_where)) {
    warnings->set_source(nullptr);
  }
  return update;
}

}  // namespace pathfinder::sparql::syntax
