#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "query/algebra/plan/plan.hpp"

namespace pathfinder::query::plan {

/// What is inside a step: its formulas, its pipelines and its variables.

/// How a step uses a pipeline.
enum class Role : std::uint8_t {
  kBranch,  ///< seeded with the step's rows, which its own rows extend
  kTest,    ///< seeded with the step's rows, to see whether it has any
  kSide,    ///< evaluated alone
  kEach     ///< asked about the steps of a path
};

void for_each_formula(const Step& step, const std::function<void(const Formula&)>& visit);
void for_each_formula(Step& step, const std::function<void(Formula&)>& visit);

/// Visits the pipelines that the step itself runs, those of its formulas included.
void for_each_part(const Step& step, const std::function<void(const Pipeline&, Role)>& visit);
void for_each_part(Step& step, const std::function<void(Pipeline&, Role)>& visit);

/// Visits a pipeline and all those inside it, the inner ones first.
void for_each_pipeline(Pipeline& pipeline, const std::function<void(Pipeline&)>& visit);

/// Calls `visit(first, second)` for each step of one kind that is right before one of another.
template <typename First, typename Second, typename Visit>
void for_each_pair(Pipeline& pipeline, Visit visit) {
  std::vector<Step>& steps = pipeline.steps;
  for (std::size_t i = 1; i < steps.size(); ++i) {
    if (steps[i - 1].is<First>() && steps[i].is<Second>()) visit(steps[i - 1], steps[i]);
  }
}

/// Removes each Filter that has no condition left.
void drop_empty_filters(Pipeline& pipeline);

/// Whether `test` holds of the step or of any step inside it.
bool any_within(const Step& step, const std::function<bool(const Step&)>& test);

/// What a step does with variables itself, rather than through its pipelines.
struct Uses {
  VariableSet reads;
  VariableSet binds;  ///< it reads these too, to join with a row that has them
};
Uses uses_of(const Step& step);

/// What the step or the pipeline may add to a row, through the pipelines inside it as well.
VariableSet bound_by(const Step& step);
VariableSet bound_by(const Pipeline& pipeline);

/// How many steps use each variable. The answer counts as one.
class Mentions {
 public:
  explicit Mentions(const Plan& plan);

  [[nodiscard]] std::size_t of(Variable variable) const { return counts_.at(index_of(variable)); }

  /// Whether the step that has the variable is alone with it: no row brings it, and none needs it.
  [[nodiscard]] bool is_private(Variable variable) const noexcept {
    return index_of(variable) < counts_.size() && counts_[index_of(variable)] <= 1;
  }
  /// False for a constant.
  [[nodiscard]] bool is_private(const Slot& slot) const noexcept {
    return slot.is_variable() && is_private(slot.variable);
  }

 private:
  void count(const Pipeline& pipeline);

  std::vector<std::size_t> counts_;
};

}  // namespace pathfinder::query::plan
