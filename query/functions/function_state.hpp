#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "query/functions/regex/regex.hpp"
#include "query/functions/value.hpp"
#include "query/values/query_terms.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query {
class PropertyGraph;
}

namespace pathfinder::query::functions {

/// The inside of an Environment: the way between ids and values, and the state of the functions
/// that have any.
class FunctionState {
 public:
  /// The nodes that BNODE has given for the current solution, by its argument.
  using Blanks = std::pmr::map<std::pmr::string, TermId, std::less<>>;

  FunctionState(QueryTerms& terms, const support::Cancellation& cancellation,
                support::MemoryBudget& budget, support::Warnings& warnings, std::string base_iri,
                std::chrono::system_clock::time_point start);
  ~FunctionState();

  /// kNoTerm gives an error.
  void decode(TermId id, Value& value);
  /// Valid until the next call of this function.
  const Value& decode(TermId id);
  /// Needs an IRI or a literal.
  TermId encode(const Value& value, QueryTerms::Scratch& scratch);

  /// The same throughout the query.
  [[nodiscard]] xsd::Moment now() const;
  std::uint64_t random_bits();

  QueryTerms& terms;
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings& warnings;
  const std::string base_iri;
  RegexCache regexes;
  Blanks blanks;
  std::unique_ptr<PropertyGraph> graph;  ///< null unless the query is on a property graph

 private:
  struct Cached {
    TermId id;
    Value value;
  };
  struct Random;

  Cached* cache_slot(TermId id) noexcept;
  void remember(TermId id, const Value& value);

  std::chrono::system_clock::time_point start_;
  std::pmr::vector<Cached> cache_;  ///< numbers and dates, which are slow to read; direct-mapped
  std::size_t parsed_ = 0;
  Value decoded_;
  std::string text_;
  std::unique_ptr<Random> random_;
};

/// The id of a value that needs no text, or kNoTerm.
TermId inline_id_of(const Meaning& meaning) noexcept;

}  // namespace pathfinder::query::functions
