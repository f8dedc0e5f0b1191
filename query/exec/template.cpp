#include "query/exec/template.hpp"

#include <algorithm>

#include "query/values/positions.hpp"

namespace pathfinder::query::exec {

Template::Template(std::span<const algebra::TripleTerm> triple_terms, QueryTerms& terms)
    : terms_(terms) {
  for (const auto& [term, parts] : triple_terms) triple_terms_.emplace(term, compile(parts));
}

Template::Position Template::compile(const Node& node) {
  if (const auto* variable = std::get_if<Variable>(&node)) {
    const auto defined = triple_terms_.find(*variable);
    if (defined != triple_terms_.end()) return {.parts = &defined->second};
    return {plan::Slot{.variable = *variable}};
  }
  const auto& term = std::get<rdf_store::Term>(node);
  if (term.kind != rdf_store::Term::Kind::kBlank) return {plan::Slot{terms_.intern(term)}};
  const auto [entry, is_new] = blanks_.try_emplace(term.value);
  if (is_new) first_blanks_.insert(entry->second = terms_.new_blank());
  return {.blank = &entry->second};
}

Template::Triple Template::compile(const algebra::Triple& triple) {
  return {compile(triple.subject), compile(triple.predicate), compile(triple.object)};
}

TermId Template::fill(const Position& position, Row row) {
  if (position.blank != nullptr) return *position.blank;
  if (position.parts == nullptr) return position.slot.in(row);
  const std::optional<rdf_store::TripleIds> parts = fill(*position.parts, row);
  return parts ? terms_.triple(*parts) : kNoTerm;
}

std::optional<rdf_store::TripleIds> Template::fill(const Triple& triple, Row row) {
  const std::optional<rdf_store::TripleIds> ids = fill_unchecked(triple, row);
  return ids && is_rdf_triple(*ids, terms_) ? ids : std::nullopt;
}

std::optional<rdf_store::TripleIds> Template::fill_unchecked(const Triple& triple, Row row) {
  const rdf_store::TripleIds ids{fill(triple[0], row), fill(triple[1], row), fill(triple[2], row)};
  return std::ranges::count(ids, kNoTerm) == 0 ? std::optional(ids) : std::nullopt;
}

void Template::renew_blanks() {
  for (auto& [label, blank] : blanks_) blank = terms_.new_blank();
}

}  // namespace pathfinder::query::exec
