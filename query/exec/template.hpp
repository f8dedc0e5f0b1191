#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query::exec {

/// Fills in the triples of a template of CONSTRUCT, INSERT or DELETE from solutions.
class Template {
 public:
  /// A position of a triple. Valid while the template lives.
  struct Position {
    plan::Slot slot;
    const TermId* blank = nullptr;                   ///< instead of the slot
    const std::array<Position, 3>* parts = nullptr;  ///< of a triple term, instead of the slot
  };
  using Triple = std::array<Position, 3>;

  /// `triple_terms` defines the hidden variables of the template, the inner ones first. `terms`
  /// outlives this.
  Template(std::span<const algebra::TripleTerm> triple_terms, QueryTerms& terms);
  Template(const Template&) = delete;
  Template& operator=(const Template&) = delete;

  Position compile(const Node& node);
  Triple compile(const algebra::Triple& triple);

  /// kNoTerm for an unbound variable, or for a triple term that `fill` leaves out. May be loose.
  TermId fill(const Position& position, Row row);
  /// Empty if a variable is unbound, or a term stands where RDF allows none of its kind.
  std::optional<rdf_store::TripleIds> fill(const Triple& triple, Row row);
  /// The same, with no test of the kinds of the triple's own terms, which takes their text.
  std::optional<rdf_store::TripleIds> fill_unchecked(const Triple& triple, Row row);

  /// Makes each label stand for a new blank node from now on.
  void renew_blanks();
  /// Whether `id` is what a label stood for before the first `renew_blanks`.
  [[nodiscard]] bool is_first_blank(TermId id) const { return first_blanks_.contains(id); }

 private:
  QueryTerms& terms_;
  std::map<std::string, TermId> blanks_;  ///< by label
  std::set<TermId> first_blanks_;
  std::map<Variable, Triple> triple_terms_;
};

}  // namespace pathfinder::query::exec
