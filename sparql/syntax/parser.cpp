#include "sparql/syntax/parser.hpp"

#include "sparql/syntax/translate/query.hpp"
#include "sparql/syntax/translate/update.hpp"

namespace pathfinder::sparql::syntax {
namespace {

template <typename Algebra>
Algebra parse(std::string_view text, std::string_view base_iri, support::MemoryBudget* parent,
              const support::Cancellation& cancellation, Rule start,
              Algebra (*translate)(Syntax, Request&)) {
  support::MemoryBudget budget(support::MemoryBudget::kUnlimited, parent);
  const support::Reservation decoded_text(budget, text.size());
  const Source source(text);
  const Tree tree = recognise(source, start, budget, cancellation);
  // A relative IRI in a query just matches nothing, but one in the store could not be loaded again
  // from a dump.
  Request request(source, base_iri,
                  start == Rule::kQuery ? Request::Unresolved::kKeep : Request::Unresolved::kRefuse,
                  budget, cancellation);
  return translate(Syntax(tree, source), request);
}

}  // namespace

algebra::Query parse_query(std::string_view text, std::string_view base_iri,
                           support::MemoryBudget* budget,
                           const support::Cancellation& cancellation) {
  return parse(text, base_iri, budget, cancellation, Rule::kQuery, translate_query);
}

algebra::Update parse_update(std::string_view text, std::string_view base_iri,
                             support::MemoryBudget* budget,
                             const support::Cancellation& cancellation) {
  return parse(text, base_iri, budget, cancellation, Rule::kUpdate, translate_update);
}

}  // namespace pathfinder::sparql::syntax
