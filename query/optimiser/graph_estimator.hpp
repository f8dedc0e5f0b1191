#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "query/algebra/pattern.hpp"
#include "query/optimiser/estimate.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::optimiser {

/// The part of the Estimator that guesses about the nodes and edges of the property graph.
class GraphEstimator {
 public:
  /// `terms` outlives this.
  explicit GraphEstimator(QueryTerms& terms) : terms_(terms) {}

  /// For one row that binds `bound`.
  Estimate of(const algebra::NodeMatch& match, const VariableSet& bound);
  Estimate of(const algebra::EdgeMatch& match, const VariableSet& bound);

  struct Predicate {
    TermId id;
    rdf_store::Counts counts;  ///< exact
  };
  /// Valid while `*this` lives.
  const Predicate& predicate(std::string_view iri);

  /// Exact: those of rdf:reifies.
  rdf_store::Counts reifications();

  double nodes();

  /// About how many triples have the predicate, and an object in the range.
  double triples(TermId predicate, rdf_store::IdRange objects);

 private:
  QueryTerms& terms_;
  std::map<std::string, Predicate, std::less<>> predicates_;
  std::optional<double> edges_;
};

}  // namespace pathfinder::query::optimiser
