#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/count_edges.hpp"
#include "query/optimiser/passes/passes.hpp"
#include "query/optimiser/passes/unread_ends.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

bool only_counts_rows(const Grouping& grouping) {
  const auto counts_rows = [](const Grouping::Aggregate& aggregate) {
    return !aggregate.argument && !aggregate.definition.distinct;
  };
  return !grouping.aggregates.empty() && std::ranges::all_of(grouping.aggregates, counts_rows);
}

bool takes_weights(const Grouping& grouping) {
  using Function = algebra::Aggregate::Function;
  return std::ranges::all_of(grouping.aggregates, [](const Grouping::Aggregate& aggregate) {
    const Function function = aggregate.definition.function;
    return function == Function::kCount || function == Function::kSum ||
           function == Function::kAvg || function == Function::kMin || function == Function::kMax ||
           function == Function::kSample;
  });
}

/// Whether the step makes of a row that comes n times what it makes of it once, n times.
bool is_linear(const Step& step) {
  return !step.is<Grouping, Sort, Distinct, Slice>() && !any_within(step, has_volatile_formula);
}

/// Makes one step give a number of rows in place of the rows.
class Counter {
 public:
  Counter(Plan& plan, const Planning& planning)
      : plan_(plan), planning_(planning), mentions_(plan) {}

  /// The variable that then says, after `steps`, how many rows each stands for.
  std::optional<Variable> weigh(std::span<Step> steps) {
    // A search comes first, since its paths may be too many to list at all.
    const std::optional<Variable> paths = weigh_last(steps, &Counter::weigh_paths);
    return paths ? paths : weigh_last(steps, &Counter::weigh_matches);
  }

  /// The same, but only by a search that can leave out an end, and whose numbers stay small.
  std::optional<Variable> weigh_lightly(std::span<Step> steps) {
    return weigh_last(steps, &Counter::weigh_ends);
  }

 private:
  /// Takes a step and those after it.
  using Method = std::optional<Variable> (Counter::*)(std::span<Step>);

  std::optional<Variable> weigh_last(std::span<Step> steps, Method method) {
    for (auto step = steps.rbegin(); step != steps.rend() && is_linear(*step); ++step) {
      if (const auto weight = (this->*method)({step.base() - 1, steps.end()})) {
        if (step->is<PathSearch>() && step + 1 != steps.rend())
          step->as<PathSearch>()->expect_rows(step[1].rows);
        return weight;
      }
      auto* join = step->as<HashJoin>();
      if (join == nullptr) continue;
      if (const auto weight = weigh_last(join->side.pipeline.steps, method)) {
        join->side.columns.insert(*weight);
        return weight;
      }
    }
    return {};
  }

  std::optional<Variable> weigh_paths(std::span<Step> steps) {
    auto* search = steps.front().as<PathSearch>();
    if (search == nullptr || search->path_variable || search->marks_variable) return {};
    if (search->cost_variable && !mentions_.is_private(*search->cost_variable)) return {};
    search->unread_ends = unread_ends(*search, plan_);
    return search->count = plan_.hidden_variable("count");
  }

  std::optional<Variable> weigh_ends(std::span<Step> steps) {
    const auto* search = steps.front().as<PathSearch>();
    if (search == nullptr || search->path_variable) return {};
    // With their lengths, paths are counted one by one or one for each pair.
    if (search->mode && !pathmodes::Quota::of(*search->mode).is_one_path() &&
        !search->length_variable)
      return {};
    const PathSearch::UnreadEnds unread = unread_ends(*search, plan_);
    const bool pays = (unread.subject && search->subject.is_variable()) ||
                      (unread.object && search->object.is_variable());
    return pays ? weigh_paths(steps) : std::nullopt;
  }

  std::optional<Variable> weigh_matches(std::span<Step> steps) {
    Step& step = steps.front();
    if (step.is<Edges>()) return count_edges(steps, mentions_, plan_);
    if (auto* join = step.as<Neighbours>()) {
      if (!join->is_expansion() || !mentions_.is_private(join->target)) return {};
      return join->count = plan_.hidden_variable("count");
    }
    auto* scan = step.as<Scan>();
    if (scan == nullptr || scan->joins || scan->graph.name || !is_unread(scan->subject)) return {};
    if (!is_unread(scan->object)) {
      // It pays only if objects repeat.
      const rdf_store::Counts counts = planning_.terms.snapshot().counts(scan->predicate.constant);
      const bool repeats = counts.quads >= 2 * counts.objects || planning_.options.as_if_large;
      if (!scan->is_whole_predicate() || !repeats) return {};
      scan->counts_by_object = true;
      return scan->count = plan_.hidden_variable("count");
    }
    if (is_unread(scan->predicate)) {
      step.rows = 1;
      return scan->count = plan_.hidden_variable("count");
    }
    const rdf_store::Snapshot& snapshot = planning_.terms.snapshot();
    if (!scan->is_everything() || !snapshot.is_all_in(scan->graph.graphs, true)) return {};
    const PredicateCounts counts{scan->predicate.variable, plan_.hidden_variable("count")};
    step = {counts, static_cast<double>(snapshot.predicate_count()), {}};
    return counts.count;
  }

  [[nodiscard]] bool is_unread(const Slot& slot) const {
    return !slot.is_variable() || mentions_.is_private(slot);
  }

  Plan& plan_;
  const Planning& planning_;
  Mentions mentions_;
};

}  // namespace

void count_without_listing(Plan& plan, const Planning& planning) {
  std::optional<Counter> counter;
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (std::size_t i = 0; i < pipeline.steps.size(); ++i) {
      auto* grouping = pipeline.steps[i].as<Grouping>();
      if (grouping == nullptr || !takes_weights(*grouping) ||
          any_within(pipeline.steps[i], has_volatile_formula))
        continue;
      if (!counter) counter.emplace(plan, planning);
      const std::span<Step> before = std::span(pipeline.steps).first(i);
      if (!only_counts_rows(*grouping)) {
        grouping->weight = counter->weigh_lightly(before);
        continue;
      }
      const std::optional<Variable> weight = counter->weigh(before);
      if (!weight) continue;
      for (Grouping::Aggregate& aggregate : grouping->aggregates) {
        aggregate.argument = plan.formula_of(*weight);
        aggregate.definition.function = algebra::Aggregate::Function::kSum;
        aggregate.definition.argument = *aggregate.argument->expression;
      }
    }
  });
  if (counter) for_each_pipeline(plan.root, drop_empty_filters);
}

}  // namespace pathfinder::query::optimiser
