#pragma once

#include <optional>
#include <vector>

#include "pathmodes/path.hpp"
#include "pathmodes/product/step_weights.hpp"
#include "query/exec/paths/step_pattern.hpp"

namespace pathfinder::query::exec {

/// An EACH clause in one graph: weights for the search, and the exact sum of COST along a path.
///
/// The search compares costs as doubles, but a sum has the type and the value that `+` gives.
class StepCosts {
 public:
  /// `graph` is the active graph, if a variable names it. The references outlive this.
  StepCosts(StepPattern& pattern, TermId graph, ThreadContext& context,
            pathmodes::SearchContext& search);

  /// They throw InputError on meeting a cost that is not a finite number of 0 or more.
  [[nodiscard]] pathmodes::StepWeights& weights() noexcept { return weights_; }

  /// The total of a path whose weights add up to `weight`; empty if that may not be exact.
  [[nodiscard]] std::optional<TermId> exact_total(double weight) const noexcept;
  /// Needs a COST, and a path that the weights allow.
  TermId total(const pathmodes::Path& path, QueryTerms::Scratch& scratch);

 private:
  pathmodes::StepRule make_rule();
  template <typename Visit>
  void run(const pathmodes::StepKey& step, Visit visit);
  double weigh(const pathmodes::StepKey& step);
  std::optional<double> weight_of(TermId cost);
  TermId least_cost(const pathmodes::StepKey& step);
  [[noreturn]] void refuse(const pathmodes::StepKey& step, TermId cost);

  StepPattern& pattern_;
  bool has_cost_;
  TermId graph_;
  ThreadContext& context_;
  pathmodes::StepWeights weights_;
  /// While this holds, the weights are the costs, exactly.
  bool only_small_integers_ = true;
  support::HashMap<pathmodes::StepKey, TermId> least_costs_;
};

}  // namespace pathfinder::query::exec
