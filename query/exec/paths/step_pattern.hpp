#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "pathmodes/product/step_key.hpp"
#include "query/algebra/plan/matching.hpp"
#include "query/exec/frame.hpp"
#include "query/exec/paths/direct_pattern.hpp"
#include "query/exec/thread_context.hpp"

namespace pathfinder::query::exec {

/// A plan::StepTest at work.
class StepPattern {
 public:
  /// The frames are those of `test`; `listing` is null if that has none.
  StepPattern(const plan::StepTest& test, ThreadContext& context, std::unique_ptr<Frame> one_step,
              std::unique_ptr<Frame> listing)
      : test_(test),
        terms_(context.terms),
        seed_(context.width()),
        solution_(context.width()),
        reads_edge_(test.each->edge && test.read.contains(*test.each->edge)),
        one_step_(std::move(one_step)),
        listing_(std::move(listing)) {}

  /// Lets `run` read records in place of the store. Needs `test.direct`.
  void read_records(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                    ThreadContext& context);

  [[nodiscard]] const plan::StepTest& test() const noexcept { return test_; }
  [[nodiscard]] bool is_direct() const noexcept { return direct_ != nullptr; }

  std::optional<pathmodes::EdgeWeights::Screen> screen() {
    return direct_ ? direct_->screen() : std::nullopt;
  }

  /// Gives a variable of the frame its value, a canonical id or kNoTerm: the graph's name, or one
  /// of WITH.
  void set(Variable variable, TermId value) { seed_[variable] = solution_[variable] = value; }

  /// Calls `visit(solution)` for each solution for the step, while that returns true. A part of the
  /// step that the pattern does not read may be 0. The cost in a solution is kNoTerm for an error
  /// or where there is no COST.
  template <typename Visit>
  void run(const pathmodes::PathEdge& step, Visit visit) {
    if (direct_) {
      put(step, solution_, direct_reads_edge_);
      const DirectPattern::Outcome outcome = direct_->match(step.record, solution_);
      if (outcome == DirectPattern::Outcome::kOneSolution) visit(solution_.row());
      if (outcome != DirectPattern::Outcome::kSeveralValues) return;
    }
    run_whole(step, visit);
  }

  /// The same by the operators. Unlike a direct match, they run the whole pattern of the EACH.
  template <typename Visit>
  void run_whole(const pathmodes::PathEdge& step, Visit visit) {
    put(step, seed_, reads_edge_);
    const bool needs_all = test_.each->cost || test_.each->succession;
    for_each_solution(*one_step_, needs_all ? Operator::kAll : 1, visit);
  }

  /// Calls `visit(from, predicate, to, cost)` for each solution of the listing, with canonical ids.
  template <typename Visit>
  void list(Visit visit) {
    put({}, seed_, false);
    for_each_solution(*listing_, Operator::kAll, [&](Row solution) {
      const auto part = [&](Variable name) { return terms_.canonical(solution[name]); };
      visit(part(test_.each->from), part(test_.each->predicate), part(test_.each->to),
            solution[test_.cost]);
      return true;
    });
  }

  /// As in "the step from <a> by <p> to <b>", for an error.
  [[nodiscard]] std::string describe(const pathmodes::PathEdge& step) const;

 private:
  void put(const pathmodes::PathEdge& step, Solution& row, bool with_edge) {
    row[test_.each->from] = TermId{step.key.from};
    row[test_.each->predicate] = TermId{step.key.label};
    row[test_.each->to] = TermId{step.key.to};
    if (test_.each->mark) row[*test_.each->mark] = rdf_store::integer_id(step.mark);
    if (with_edge) row[*test_.each->edge] = edge_of(step);
  }

  TermId edge_of(const pathmodes::PathEdge& step);

  template <typename Visit>
  void for_each_solution(Frame& frame, std::size_t batch_size, Visit visit) {
    Operator& rows = frame.enter(seed_.row());
    for (Batch batch; !(batch = rows.next(batch_size)).empty();) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!visit(batch[i])) return;
      }
    }
  }

  const plan::StepTest& test_;
  QueryTerms& terms_;
  Solution seed_;
  Solution solution_;  ///< of a direct match
  bool reads_edge_;
  bool direct_reads_edge_ = false;  ///< other than as the subject of its properties
  std::unique_ptr<Frame> one_step_;
  std::unique_ptr<Frame> listing_;
  std::unique_ptr<DirectPattern> direct_;
};

/// The EACH of a plan::PathSearch at work.
struct StepPatterns {
  std::optional<StepPattern> triples;
  std::optional<StepPattern> edges;
  std::vector<functions::Evaluator> formulas;  ///< those of the plan::EdgeTest
  std::vector<StepPattern> guards;
  std::vector<functions::Evaluator> whole_path;
};

}  // namespace pathfinder::query::exec
