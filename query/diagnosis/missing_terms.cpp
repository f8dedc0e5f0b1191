#include "query/diagnosis/missing_terms.hpp"

#include <fmt/core.h>

#include <string>

#include "query/diagnosis/required_terms.hpp"
#include "query/diagnosis/vocabulary.hpp"
#include "query/values/short_form.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using rdf_store::Term;

constexpr std::size_t kMostNamed = 5;

std::string_view words_for(Role role) {
  if (role == Role::kGraph) return "the store has no graph";
  if (role == Role::kPart) return "the store has no term";
  return role == Role::kPredicate ? "no triple of the store has the predicate"
                                  : "no triple of the store has the subject or object";
}

std::string_view general_advice(const Term& term, const rdf_store::Snapshot& snapshot) {
  if (snapshot.counts().quads == 0) return "the store is empty; load data into it";
  if (term.kind == Term::Kind::kTriple || term.value == rdf_store::vocabulary::kRdfReifies) {
    return "<< >>, ~ and {| |} match only a triple that has a reifier; make them OPTIONAL";
  }
  return term.kind == Term::Kind::kIri ? "check its spelling, and the IRI of its prefix"
                                       : "check its spelling, its language and its datatype";
}

/// The graphs of FROM come first, as nothing else can match without them.
std::vector<RequiredTerm> graphs_of(const algebra::Dataset& dataset) {
  std::vector<RequiredTerm> graphs;
  for (const auto* list : {&dataset.default_graphs, &dataset.named_graphs}) {
    for (const std::string& iri : *list) graphs.push_back({Term::iri(iri), Role::kGraph});
  }
  return graphs;
}

}  // namespace

void warn_of_missing_terms(const algebra::Query& query, const Options& options,
                           const rdf_store::Snapshot& snapshot,
                           const support::Cancellation& cancellation, support::Warnings& warnings) {
  constexpr support::Place kWholeQuery;
  if (!warnings.wants(kWholeQuery)) return;
  auto [required, reads_default_graph] = find_requirements(query);
  if (const auto& dataset = options.dataset ? options.dataset : query.dataset) {
    const std::vector<RequiredTerm> graphs = graphs_of(*dataset);
    required.insert(required.begin(), graphs.begin(), graphs.end());
  } else if (reads_default_graph && !options.union_default_graph && snapshot.named_quads() > 0 &&
             snapshot.named_quads() == snapshot.counts().quads) {
    warnings.add(kWholeQuery, "the default graph is empty: all triples are in named graphs",
                 "put the pattern in GRAPH ?g { ... }, or use --union-default-graph");
  }

  Vocabulary vocabulary(snapshot, cancellation);
  std::size_t named = 0;
  for (const RequiredTerm& each : required) {
    cancellation.check();
    const std::string text = rdf_store::to_text(each.term);
    if (vocabulary.has(text, each.role)) continue;
    const support::Place place = query.places.of(each.term);
    if (!warnings.wants(place)) continue;
    const ShortForm short_form(query.prefixes);
    const std::optional<std::string> near = vocabulary.find_near(each, query.prefixes);
    warnings.add(place, fmt::format("{} {}", words_for(each.role), short_form.brief(text)),
                 near ? fmt::format("did you mean {}?", short_form.brief(*near))
                      : std::string(general_advice(each.term, snapshot)));
    if (++named == kMostNamed) return;
  }
}

}  // namespace pathfinder::query::diagnosis
