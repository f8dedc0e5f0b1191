#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "query/algebra/query.hpp"
#include "query/values/batch.hpp"
#include "query/values/query_terms.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query::exec {

/// Finds the conditions of a query that are an error for every row that they test. One that is an
/// error for some rows is ordinary SPARQL.
class FilterErrors {
 public:
  /// How one condition has fared, in all the places that the plan has it.
  struct Tally {
    support::Place place;
    std::vector<Variable> variables;
    std::uint64_t errors = 0;
    bool had_value = false;
    std::string first_row;  ///< what its variables were at the first error
  };

  /// All three outlive this.
  FilterErrors(const algebra::Query& query, QueryTerms& terms, support::Warnings& warnings)
      : query_(query), terms_(terms), warnings_(warnings) {}

  /// Valid while `*this` lives.
  Tally& tally_of(const algebra::Expression& condition);
  void count_errors(Tally& tally, std::uint64_t count, Row first);

  /// Adds the tallies of another thread of the query.
  void adopt(const FilterErrors& other);

  /// Call it when the query has ended.
  void warn() const;

 private:
  const algebra::Query& query_;
  QueryTerms& terms_;
  support::Warnings& warnings_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Tally> tallies_;  ///< by place
};

}  // namespace pathfinder::query::exec
