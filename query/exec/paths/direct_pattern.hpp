#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "pathmodes/product/step_weights.hpp"
#include "query/algebra/plan/step_test.hpp"
#include "query/exec/thread_context.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/functions/evaluator.hpp"
#include "query/functions/inline_order.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

/// Matches the pattern of an EACH against the record of an edge, with no operator.
class DirectPattern {
 public:
  enum class Outcome : std::uint8_t { kNoSolution, kOneSolution, kSeveralValues };

  /// Needs `test.direct`. `formulas` are those of `test`. The arguments outlive this.
  DirectPattern(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                ThreadContext& context);

  /// `solution` has the step and the values of WITH, and gets the properties and the cost. A loose
  /// cost lasts until the next call.
  Outcome match(const rdf_store::EdgeWord* record, Solution& solution) {
    const rdf_store::EdgeWord* const reifier = record;  // null if edges have no records
    for (const plan::EdgeTest::Property& property : properties_) {
      const rdf_store::EdgeWord word = *++record;
      if (property.is_graph_value) {
        const bool is_plain = word == 0 || (word != rdf_store::kSeveralValues &&
                                            functions::has_inline_value(TermId{word}));
        solution[property.object.variable] =
            is_plain ? TermId{word} : graph_value(TermId{*reifier}, property.predicate, word);
        continue;
      }
      if (word == rdf_store::kSeveralValues) return Outcome::kSeveralValues;
      if (word == 0 && !property.is_optional) return Outcome::kNoSolution;
      if (property.binds) {
        solution[property.object.variable] = TermId{word};
      } else if (property.object.in(solution.row()) != TermId{word}) {
        return Outcome::kNoSolution;
      }
    }
    for (Filter& filter : filters_) {
      if (!passes(filter, solution)) return Outcome::kNoSolution;
    }
    if (cost_ != nullptr) bind_cost(solution);
    return Outcome::kOneSolution;
  }

  /// For the comparisons of one property with constants, if its values are of one inline kind.
  std::optional<pathmodes::EdgeWeights::Screen> screen();

 private:
  struct Filter {
    functions::Evaluator* condition;
    FilterErrors::Tally* tally;

    /// If it compares this with a constant, the ids that decide it.
    Variable compared{};
    functions::ComparisonRanges ranges{};
  };

  bool passes(Filter& filter, Solution& solution) {
    const auto has_value = [&](rdf_store::IdRange range) {
      return range.contains(solution[filter.compared]);
    };
    const bool is_true = std::ranges::any_of(filter.ranges.passing, has_value);
    if (!is_true && std::ranges::none_of(filter.ranges.failing, has_value))
      return evaluate(filter, solution.row());
    filter.tally->had_value = true;
    return is_true;
  }

  static std::optional<rdf_store::IdRange> passing_of(const Filter& filter,
                                                      rdf_store::InlineKind kind);
  bool evaluate(Filter& filter, Row row);
  void bind_cost(Solution& solution);
  TermId graph_value(TermId reifier, TermId key, rdf_store::EdgeWord word);

  ThreadContext& context_;
  std::span<const plan::EdgeTest::Property> properties_;
  std::vector<Filter> filters_;
  functions::Evaluator* cost_ = nullptr;
  Variable cost_variable_;
  QueryTerms::Scratch scratch_;
  support::HashMap<rdf_store::EdgeWord, TermId> graph_values_;
};

}  // namespace pathfinder::query::exec
