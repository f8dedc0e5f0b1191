#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "query/exec/frame.hpp"

namespace pathfinder::query::exec {

/// The pattern of an EACH at work. A step is given in walking order, and a part of it that the
/// pattern does not read may be kNoTerm. `graph` is the active graph, if a variable names it.
class StepPattern {
 public:
  /// The frames are those of `search.each`; `listing` is null if that has none.
  StepPattern(const plan::PathSearch& search, ThreadContext& context,
              std::unique_ptr<Frame> one_step, std::unique_ptr<Frame> listing)
      : test_(*search.each),
        graph_(search.graph.name),
        terms_(context.terms),
        seed_(context.width()),
        one_step_(std::move(one_step)),
        listing_(std::move(listing)) {}

  [[nodiscard]] const plan::StepTest& test() const noexcept { return test_; }

  /// Calls `visit(cost)` for each solution for the step, while that returns true. The cost is
  /// kNoTerm for an error or where there is no COST, and is valid during the call only.
  template <typename Visit>
  void run(TermId graph, const std::array<TermId, 3>& step, Visit visit) {
    for_each_solution(*one_step_, graph, step, test_.each->cost ? Operator::kAll : 1,
                      [&](Row solution) { return visit(solution[test_.cost]); });
  }

  /// Calls `visit(from, predicate, to, cost)` for each solution of the listing, with canonical ids.
  template <typename Visit>
  void list(TermId graph, Visit visit) {
    for_each_solution(*listing_, graph, {}, Operator::kAll, [&](Row solution) {
      const auto part = [&](Variable name) { return terms_.canonical(solution[name]); };
      visit(part(test_.each->from), part(test_.each->predicate), part(test_.each->to),
            solution[test_.cost]);
      return true;
    });
  }

 private:
  template <typename Visit>
  void for_each_solution(Frame& frame, TermId graph, const std::array<TermId, 3>& step,
                         std::size_t batch_size, Visit visit) {
    seed_[test_.each->from] = step[0];
    seed_[test_.each->predicate] = step[1];
    seed_[test_.each->to] = step[2];
    if (graph_) seed_[*graph_] = graph;
    Operator& rows = frame.enter(seed_.row());
    for (Batch batch; !(batch = rows.next(batch_size)).empty();) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!visit(batch[i])) return;
      }
    }
  }

  const plan::StepTest& test_;
  std::optional<Variable> graph_;
  QueryTerms& terms_;
  Solution seed_;
  std::unique_ptr<Frame> one_step_;
  std::unique_ptr<Frame> listing_;
};

}  // namespace pathfinder::query::exec
