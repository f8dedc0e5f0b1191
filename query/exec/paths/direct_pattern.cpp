#include "query/exec/paths/direct_pattern.hpp"
#include "query/exec/paths/property_facts.hpp"
#include "query/property_graph/property_graph.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

namespace pathfinder::query::exec {

DirectPattern::DirectPattern(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                             ThreadContext& context)
    : context_(context),
      properties_(test.direct->properties),
      cost_variable_(test.test.cost),
      scratch_(context.terms),
      graph_values_(&context.budget) {
  if (test.direct->cost) cost_ = &formulas[*test.direct->cost];
  for (const std::size_t index : test.direct->filters) {
    const algebra::Expression& condition = *test.formulas[index].expression;
    Filter& filter =
        filters_.emplace_back(Filter{&formulas[index], &context.filter_errors.tally_of(condition)});
    if (const auto comparison = functions::as_constant_comparison(condition)) {
      filter.compared = comparison->variable;
      filter.ranges = comparison_ranges(
          comparison->comparison, context.terms.intern(*comparison->constant), context.environment);
    }
  }
}

/// Empty unless the ranges decide every id of the kind, and some pass.
std::optional<rdf_store::IdRange> DirectPattern::passing_of(const Filter& filter,
                                                            rdf_store::InlineKind kind) {
  const rdf_store::IdRange all = ids_of(kind);
  const auto size_in_kind = [&](rdf_store::IdRange ids) {
    return all.contains(ids.first) ? bits_of(ids.last) - bits_of(ids.first) + 1 : 0;
  };
  const auto passing = std::ranges::find_if(filter.ranges.passing, size_in_kind);
  if (passing == filter.ranges.passing.end()) return {};
  std::uint64_t decided = size_in_kind(*passing);
  for (const rdf_store::IdRange ids : filter.ranges.failing) decided += size_in_kind(ids);
  return decided == size_in_kind(all) ? std::optional(*passing) : std::nullopt;
}

std::optional<pathmodes::EdgeWeights::Screen> DirectPattern::screen() {
  const auto is_compared = [this](const plan::EdgeTest::Property& property) {
    return property.binds && std::ranges::any_of(filters_, [&](const Filter& filter) {
             return !filter.ranges.passing.empty() && filter.compared == property.object.variable;
           });
  };
  const auto property = std::ranges::find_if(properties_, is_compared);
  if (property == properties_.end() || !is_functional(context_.snapshot, property->predicate))
    return {};
  const rdf_store::InlineKind kind = kind_of_objects(context_.snapshot, property->predicate);
  if (kind == rdf_store::InlineKind::kNone) return {};

  rdf_store::IdRange ids = ids_of(kind);
  // A cost must be checked for each step.
  bool decides = properties_.size() == 1 && cost_ == nullptr;
  for (Filter& filter : filters_) {
    const auto passing =
        filter.compared == property->object.variable ? passing_of(filter, kind) : std::nullopt;
    decides = decides && passing;
    if (!passing) continue;
    ids = {std::max(ids.first, passing->first), std::min(ids.last, passing->last)};
    filter.tally->had_value = true;
  }
  if (ids.last < ids.first) return {};
  return {{static_cast<std::size_t>(property - properties_.begin()) + 1, bits_of(ids.first),
           bits_of(ids.last), decides}};
}

bool DirectPattern::evaluate(Filter& filter, Row row) {
  const std::optional<bool> truth = filter.condition->test(row);
  if (truth) {
    filter.tally->had_value = true;
  } else {
    context_.filter_errors.count_errors(*filter.tally, 1, row);
  }
  return truth.value_or(false);
}

/// Edges with the same word have the same value, unless that stands for several.
TermId DirectPattern::graph_value(TermId reifier, TermId key, rdf_store::EdgeWord word) {
  const rdf_store::EdgeWord source = word == rdf_store::kSeveralValues ? 0 : word;
  if (const auto known = graph_values_.find(source); known != graph_values_.end())
    return known->second;
  scratch_.clear();
  const TermId value = context_.terms.canonical(
      context_.environment.property_graph()->property(reifier, key, scratch_));
  if (source != 0) graph_values_.emplace(source, value);
  return value;
}

void DirectPattern::bind_cost(Solution& solution) {
  scratch_.clear();
  solution[cost_variable_] = cost_->evaluate(solution.row(), scratch_);
}

}  // namespace pathfinder::query::exec
