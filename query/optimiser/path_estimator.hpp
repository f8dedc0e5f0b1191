#pragma once

#include <map>
#include <string>
#include <utility>

#include "query/algebra/node.hpp"
#include "query/algebra/path.hpp"
#include "query/optimiser/estimate.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// The part of the Estimator that guesses how many pairs of nodes a path joins.
class PathEstimator {
 public:
  /// `terms` outlives this, and so does each path that it is asked about.
  explicit PathEstimator(QueryTerms& terms) : terms_(terms) {}

  /// For one row that binds `bound`.
  Estimate of(const Node& subject, const algebra::Path& path, const Node& object,
              const VariableSet& bound);

  /// As Estimator::sample_closures.
  bool sample_closures(const Node& subject, const algebra::Path& path, const Node& object);

 private:
  /// A binary relation: its pairs, and the distinct nodes on each side.
  struct Relation {
    double pairs = 0;
    double sources = 0;
    double targets = 0;
    bool reflexive = false;  ///< it holds every (n, n) too
  };

  /// The nodes at the other end of a path from a constant.
  struct Reach {
    double nodes = 0;         ///< infinite if the constant is in a giant component
    bool is_checked = false;  ///< for that
  };

  /// Valid while `*this` lives.
  Reach& reach_of(const rdf_store::Term& start, const algebra::Path& path, bool backwards);
  Relation relation_of(const algebra::Path& path);
  Relation relation_of(const std::string& predicate);
  Relation closure_of(const algebra::Path& repeat);

  bool sample_closures(const algebra::Path& path);
  /// Whether it is a closure that the statistics allow to have a giant component.
  bool may_be_giant(const algebra::Path& path);

  QueryTerms& terms_;
  std::map<std::pair<const algebra::Path*, bool>, Reach> reaches_;
  std::map<const algebra::Path*, bool> is_giant_;  ///< of the closures that were sampled
  std::map<std::string, Relation> predicates_;
};

}  // namespace pathfinder::query::optimiser
