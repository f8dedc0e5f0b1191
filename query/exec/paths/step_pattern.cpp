#include "query/exec/paths/step_pattern.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "query/algebra/scope.hpp"

namespace pathfinder::query::exec {

void StepPattern::read_records(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                               ThreadContext& context) {
  direct_ = std::make_unique<DirectPattern>(test, formulas, context);
  if (!reads_edge_) return;
  VariableSet read = test_.wanted;
  for (const plan::Formula& formula : test.formulas) read |= mentioned(*formula.expression);
  for (const plan::EdgeTest::Property& property : test.direct->properties) {
    if (property.object.is_variable()) read.insert(property.object.variable);
  }
  direct_reads_edge_ = read.contains(*test_.each->edge);
}

TermId StepPattern::edge_of(const pathmodes::PathEdge& step) {
  if (*step.record != 0) return TermId{*step.record};
  const auto [from, label, to] = step.key;
  return terms_.triple(
      {TermId{step.inverse ? to : from}, TermId{label}, TermId{step.inverse ? from : to}});
}

std::string StepPattern::describe(const pathmodes::PathEdge& step) const {
  if (step.key == pathmodes::StepKey{}) return "every step";
  const auto part = [&](std::string_view word, std::uint64_t id) {
    return id == 0 ? std::string() : fmt::format(" {} {}", word, terms_.text(TermId{id}));
  };
  return fmt::format("the step{}{}{}{}", part("from", step.key.from), part("by", step.key.label),
                     part("~", step.record != nullptr ? *step.record : 0), part("to", step.key.to));
}

}  // namespace pathfinder::query::exec
