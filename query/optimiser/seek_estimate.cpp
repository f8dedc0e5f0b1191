#include "query/optimiser/seek_estimate.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "query/algebra/scope.hpp"
#include "query/functions/graph/object_finder.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;
using Choice = plan::Seek::Choice;
using Index = plan::Seek::Index;

constexpr double kItemsOfUnknownList = 10;
constexpr double kShareOfUnknownRange = 1.0 / 3;

bool has_lambda(const Expression& expression) {
  return expression.kind == Expression::Kind::kLambda ||
         std::ranges::any_of(expression.arguments, has_lambda);
}

/// Guesses what a choice finds, from the store if its values are known before the query runs.
class ChoiceEstimator {
 public:
  ChoiceEstimator(const Choice& choice, const Planning& planning, GraphEstimator& graph)
      : choice_(choice), planning_(planning), graph_(graph), scratch_(planning.terms) {
    for (const auto& [relation, value] : choice.comparisons)
      values_.push_back(value_of(*value.expression));
    if (choice.key != kNoTerm) counts_ = planning.terms.snapshot().counts(choice.key);
  }

  Estimate estimate() {
    const Builtin relation = choice_.comparisons.front().relation;
    const std::optional<TermId> value = values_.front();
    double seeks = 1;
    double rows = 0;
    if (relation == Builtin::kGraphIn) {
      const bool is_known = value && QueryTerms::is_list(*value);
      seeks = is_known ? static_cast<double>(planning_.terms.items(*value).size())
                       : kItemsOfUnknownList;
      rows = seeks * mean();
    } else if (relation == Builtin::kGraphEqual) {
      rows = value ? equal_to(*value) : mean();
    } else {
      rows = relation == Builtin::kBound ? static_cast<double>(counts_.subjects) : in_range();
    }
    return {rows, seeks * kSeekCost + rows};
  }

  /// How many elements are like those that it finds. 0 if that is not known.
  [[nodiscard]] double population() const noexcept { return static_cast<double>(counts_.subjects); }

 private:
  std::optional<TermId> value_of(const Expression& value) {
    if (value.kind == Expression::Kind::kConstant) return planning_.terms.intern(value.constant);
    if (!mentioned(value).empty() || has_lambda(value)) return {};
    try {
      functions::Evaluator evaluator(value, planning_.environment, {});
      return scratch_.copy(evaluator.evaluate(Row(), scratch_));
    } catch (const support::InputError&) {
      return {};  // the query fails only if a row comes to it
    }
  }

  /// Judged by the key's first value.
  [[nodiscard]] bool has_lists() const {
    rdf_store::QuadCursor cursor(planning_.terms.snapshot(), rdf_store::Permutation::kPos);
    cursor.seek({choice_.key}, rdf_store::kDictionaryIds);
    const std::span<const rdf_store::Tuple> first = cursor.next();
    return !first.empty() && TermParts(planning_.terms.text(first.front()[1])).datatype ==
                                 rdf_store::vocabulary::kRdfJson;
  }

  [[nodiscard]] double mean() const {
    if (choice_.key == kNoTerm) return 1;
    // A list can be spelled in many ways, so a seek for one reads them all.
    if (choice_.index == Index::kProperty && has_lists()) return static_cast<double>(counts_.quads);
    return mean_size(static_cast<double>(counts_.quads), static_cast<double>(counts_.objects));
  }

  double equal_to(TermId value) {
    if (choice_.key == kNoTerm || value == kNoTerm) return 1;
    const TermId stored = planning_.terms.stored(value).value_or(kNoTerm);
    const double rows = graph_.triples(choice_.key, {stored, stored});
    // The store may have it in another spelling.
    return rows > 0 || choice_.index == Index::kLabel ? rows : mean();
  }

  double in_range() {
    if (!std::ranges::all_of(values_, [](std::optional<TermId> each) { return each.has_value(); }))
      return static_cast<double>(counts_.quads) * kShareOfUnknownRange;
    functions::ObjectFinder finder(choice_.key, planning_.environment);
    functions::ObjectFinder::Ranges ranges;
    for (std::size_t i = 0; i < values_.size(); ++i)
      finder.narrow(choice_.comparisons[i].relation, *values_[i], i == 0, ranges);
    double rows = 0;
    for (const rdf_store::IdRange range : ranges) rows += graph_.triples(choice_.key, range);
    return std::min(rows, static_cast<double>(counts_.quads));
  }

  const Choice& choice_;
  const Planning& planning_;
  GraphEstimator& graph_;
  QueryTerms::Scratch scratch_;
  std::vector<std::optional<TermId>> values_;
  rdf_store::Counts counts_;
};

}  // namespace

void add_estimate(SeekOption& option, const Planning& planning, GraphEstimator& graph) {
  option.estimate = {0, 0};
  option.share = 0;
  for (const Choice& choice : option.step.choices) {
    planning.cancellation.check();
    ChoiceEstimator estimator(choice, planning, graph);
    const Estimate own = estimator.estimate();
    option.estimate = {option.estimate.rows + own.rows, option.estimate.cost + own.cost};
    option.share +=
        mean_size(own.rows, choice.key == kNoTerm ? graph.nodes() : estimator.population());
  }
  // A test of a text finds all that have the key, and passes only some.
  const Expression& filter = *option.step.written.front();
  const auto is_vague = [](const Choice& each) {
    return each.comparisons.front().relation == Builtin::kBound;
  };
  option.is_close = std::ranges::none_of(option.step.choices, is_vague);
  option.share = option.is_close ? std::min(option.share, 1.0) : share_passing(filter);
}

}  // namespace pathfinder::query::optimiser
