#pragma once

#include <array>
#include <map>
#include <string>
#include <utility>

#include "query/algebra/pattern.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// What evaluating a pattern once gives and takes. A unit of cost is one row read from a scan.
struct Estimate {
  double rows = 1;
  double cost = 0;
};

/// The share of rows that a test is taken to keep, where nothing better is known.
inline constexpr double kFilterPasses = 0.5;
/// Estimates stop here, so that their products stay finite.
inline constexpr double kMostRows = 1e100;

/// Guesses from the store's statistics, taking the positions of a triple to be independent, and
/// from a sample of where a path leads from a constant.
class Estimator {
 public:
  /// `terms` outlives this, and so does each pattern that it is asked about.
  explicit Estimator(QueryTerms& terms) : terms_(terms) {}

  /// For one row that binds `bound`. Takes time linear in the size of the pattern.
  Estimate of(const algebra::Element& element, const VariableSet& bound);
  Estimate of(const algebra::Group& group, const VariableSet& bound);

 private:
  /// A binary relation: its pairs, and the distinct nodes on each side.
  struct Relation {
    double pairs = 0;
    double sources = 0;
    double targets = 0;
    bool reflexive = false;  ///< it holds every (n, n) too
  };

  /// The matches of the constants of a triple pattern, and the distinct values of each position.
  struct Matches {
    double rows = 0;
    std::array<double, 3> distinct{};
  };

  Estimate of_triple(const algebra::Triple& triple, const VariableSet& bound);
  Estimate of_path(const Node& subject, const algebra::Path& path, const Node& object,
                   const VariableSet& bound);
  Estimate of_select(const algebra::Select& select, const VariableSet& bound);

  const Matches& matches_of(const algebra::Triple& triple);
  double reach_of(const rdf_store::Term& start, const algebra::Path& path, bool backwards);
  Relation relation_of(const algebra::Path& path);
  Relation relation_of(const std::string& predicate);
  Relation closure_of(const algebra::Path& repeat);

  QueryTerms& terms_;
  std::map<const algebra::Triple*, Matches> matches_;
  std::map<std::pair<const algebra::Path*, bool>, double> reaches_;
  std::map<std::string, Relation> predicates_;
};

}  // namespace pathfinder::query::optimiser
