#pragma once

#include <optional>

#include "pathmodes/path.hpp"
#include "pathmodes/product/step_weights.hpp"
#include "query/exec/paths/cost_kinds.hpp"
#include "query/exec/paths/step_pattern.hpp"
#include "query/exec/thread_context.hpp"
#include "query/functions/xsd/number.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

/// What a StepPattern says of steps, while its frame stays the same: weights for the search, and
/// the exact sum of COST along a path.
///
/// The search compares costs as doubles, but a sum has the type and the value that `+` gives. All
/// that gives a weight throws InputError on a cost that is not a finite number of 0 or more.
class StepCosts final : public pathmodes::EdgeWeights {
 public:
  /// The references outlive this.
  StepCosts(StepPattern& pattern, ThreadContext& context);

  /// For a pattern that does not read the edge. Call it once; `search` outlives this.
  pathmodes::StepWeights& by_triple(pathmodes::SearchContext& search);

  /// For one that does, or that has a WHILE.
  double weight(const pathmodes::PathEdge& step) override;

  std::optional<Screen> screen() override { return pattern_.screen(); }

  /// The weight of a solution with this cost; empty if that is refused.
  std::optional<double> weight_of(TermId cost);

  /// The total of a path whose weights add up to `weight`; empty if that may not be exact.
  [[nodiscard]] std::optional<TermId> exact_total(double weight) const noexcept;

  /// Needs a COST, and a path that the weights allow.
  TermId total(const pathmodes::Path& path, QueryTerms::Scratch& scratch);
  /// The same for one step. Empty if the pattern now has no solution for it.
  std::optional<functions::xsd::Number> exact_cost(const pathmodes::PathEdge& step);

  /// Of all costs that have been made weights.
  [[nodiscard]] const CostKinds& kinds() const noexcept { return kinds_; }

 private:
  double weight_of(const functions::xsd::Number& cost);
  double weigh(const pathmodes::PathEdge& step);
  TermId least_cost(pathmodes::PathEdge step);
  [[noreturn]] void refuse(const pathmodes::PathEdge& step, TermId cost);

  StepPattern& pattern_;
  bool has_cost_;
  Variable cost_;
  ThreadContext& context_;
  std::optional<pathmodes::StepWeights> by_triple_;
  support::HashMap<pathmodes::StepKey, double> by_edge_;  ///< unless the pattern is direct

  CostKinds kinds_;
  support::HashMap<pathmodes::StepKey, TermId> least_costs_;
};

}  // namespace pathfinder::query::exec
