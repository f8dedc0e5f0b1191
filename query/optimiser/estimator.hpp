#pragma once

#include <array>
#include <map>
#include <span>

#include "query/algebra/pattern.hpp"
#include "query/optimiser/atoms.hpp"
#include "query/optimiser/estimate.hpp"
#include "query/optimiser/graph_estimator.hpp"
#include "query/optimiser/path_estimator.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// Guesses from the store's statistics, taking the positions of a triple to be independent, and
/// from a sample of where a path leads from a constant.
class Estimator {
 public:
  /// `terms` outlives this, and so does each pattern that it is asked about.
  Estimator(QueryTerms& terms, bool on_property_graph)
      : terms_(terms), on_property_graph_(on_property_graph), paths_(terms), graph_(terms) {}

  /// For one row that binds `bound`. Takes time linear in the size of the pattern.
  Estimate of(const algebra::Element& element, const VariableSet& bound);
  Estimate of(const algebra::Group& group, const VariableSet& bound);
  /// That of a seek includes its filters.
  Estimate of(const Atom& atom, const VariableSet& bound);

  /// The share of rows that a filter keeps: what was last noted, or else a guess by its form.
  [[nodiscard]] double share_of(const algebra::Expression& condition) const;
  void note_share(const algebra::Expression& condition, double share) {
    shares_[&condition] = share;
  }
  [[nodiscard]] bool has_noted(const algebra::Expression& condition) const {
    return shares_.contains(&condition);
  }

  GraphEstimator& graph() noexcept { return graph_; }

  /// Takes note of the triples among `atoms` that a triple term among them repeats, as that of an
  /// annotation does. The two are far from independent.
  void note_annotations(std::span<const Atom> atoms);

  /// Looks for a giant component (reach.hpp) in each closure of `element`, and returns whether it
  /// found a new one. Until then `of` takes a closure for a hierarchy, which may be far too small.
  ///
  /// It takes up to 200 seeks for a closure, so call it only where a choice depends on it.
  bool sample_closures(const algebra::Element& element);

 private:
  /// The matches of the constants of a triple pattern, and the distinct values of each position.
  struct Matches {
    double rows = 0;
    std::array<double, 3> distinct{};
  };

  Estimate of_triple(const algebra::Triple& triple, const VariableSet& bound);
  Estimate of_triple_term(const algebra::TripleTerm& triple, const VariableSet& bound);
  Estimate of_select(const algebra::Select& select, const VariableSet& bound);

  bool sample_closures(const algebra::Group& group);

  const Matches& matches_of(const algebra::Triple& triple);

  QueryTerms& terms_;
  bool on_property_graph_;
  PathEstimator paths_;
  GraphEstimator graph_;
  std::map<const algebra::Expression*, double> shares_;
  std::map<const algebra::Triple*, Matches> matches_;
  std::map<const algebra::Triple*, Variable> annotated_;  ///< with the variable of the term
};

}  // namespace pathfinder::query::optimiser
