#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "pathmodes/product/succession.hpp"
#include "query/exec/paths/step_costs.hpp"
#include "query/exec/paths/store_graph.hpp"
#include "query/exec/paths/while_condition.hpp"

namespace pathfinder::query::exec {

/// An EACH with a WHILE, in one graph and one heading.
///
/// If WHILE reads only properties whose ids sort as their values do, the store's rows serve as they
/// are. Otherwise a row is *evaluated* when it is first read: the pattern is run for each of its
/// steps, and those that it allows are kept, sorted, with their weights and keys in their records.
class StepSuccession final : public pathmodes::Succession {
 public:
  /// The references outlive this. `costs` are those of `patterns.edges`.
  StepSuccession(const plan::EdgeTest& test, StepPatterns& patterns, StepCosts& costs,
                 StoreGraph& graph, pathmodes::Heading heading, ThreadContext& context);
  ~StepSuccession() override;

  /// As StepPattern::set. Call it before the search.
  void set(Variable variable, TermId value) { condition_.set(variable, value); }

  pathmodes::Relation& relation(std::optional<pathmodes::Label> label, bool inverse,
                                pathmodes::Mark mark) override;
  double weight(const pathmodes::PathEdge& step) override;

  /// Throws InputError if one of the steps has several values for a variable that WHILE reads.
  std::span<const Range> ranges(pathmodes::Memory last, pathmodes::Records records,
                                std::size_t size) override;

  bool follows(pathmodes::Memory last, const pathmodes::Step& next) override {
    return condition_.follows(last, next.record);
  }
  bool dominates(pathmodes::Memory a, pathmodes::Memory b) override {
    return condition_.dominates(a, b);
  }

 private:
  class EvaluatedRelation;

  bool use_stored_rows(Variable next, Variable last);
  [[nodiscard]] std::optional<std::size_t> sole_property(Variable variable) const;
  bool append_record(const pathmodes::PathEdge& step, std::pmr::vector<pathmodes::Word>& records);
  [[nodiscard]] double weight_in(const pathmodes::Word* record) const noexcept;

  const plan::EdgeTest& test_;
  StepPattern& pattern_;
  StepCosts& costs_;
  StoreGraph& graph_;
  pathmodes::Heading heading_;
  ThreadContext& context_;
  WhileCondition condition_;
  std::vector<Range> ranges_;

  std::optional<std::size_t> sort_by_;  ///< if the store's rows serve
  bool allows_every_edge_ = false;      ///< at no cost, if it has a value for the key
  bool key_is_optional_ = false;        ///< or even if not

  // An evaluated record is the store's, the step's weight, and the condition's words.
  std::size_t weight_word_ = 0;
  std::map<std::tuple<std::optional<pathmodes::Label>, bool, pathmodes::Mark>,
           std::unique_ptr<EvaluatedRelation>>
      relations_;
  std::vector<Variable> variables_;  ///< those of the next step, and then of the last
  std::vector<TermId> values_;

  /// The steps with several values, by the number in their records.
  std::pmr::vector<std::tuple<pathmodes::StepKey, pathmodes::Word, Variable>> ambiguous_;
};

}  // namespace pathfinder::query::exec
