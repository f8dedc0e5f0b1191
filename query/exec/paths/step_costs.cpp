#include "query/exec/paths/step_costs.hpp"

#include <fmt/format.h>
#include <compare>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "query/functions/inline_order.hpp"
#include "query/functions/numbers.hpp"
#include "support/error.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::xsd::Number;
using pathmodes::kInfinity;
using pathmodes::PathEdge;
using pathmodes::StepKey;
using pathmodes::StepRule;
using rdf_store::bits_of;

constexpr auto kSmallInteger = static_cast<double>(CostKinds::kSmallInteger);

/// Dearer steps weigh this, so that no sum of weights overflows and looks forbidden.
constexpr double kGreatestWeight = 1e290;

/// To run the pattern for one step costs about what listing so many of its solutions does.
constexpr double kListedRowsPerRun = 20;

/// A record belongs to one edge, and the node says which way that is followed.
StepKey key_of_edge(const PathEdge& step) {
  return {step.key.from, reinterpret_cast<std::uintptr_t>(step.record), step.mark};
}

}  // namespace

StepCosts::StepCosts(StepPattern& pattern, ThreadContext& context)
    : pattern_(pattern),
      has_cost_(pattern.test().each->cost.has_value()),
      cost_(pattern.test().cost),
      context_(context),
      by_edge_(&context.budget),
      least_costs_(&context.budget) {}

pathmodes::StepWeights& StepCosts::by_triple(pathmodes::SearchContext& search) {
  const plan::StepTest& test = pattern_.test();
  StepRule rule{test.read.contains(test.each->from), test.read.contains(test.each->predicate),
                test.read.contains(test.each->to)};
  rule.weigh = [this](const StepKey& step) { return weigh({step}); };
  rule.has_costs = has_cost_;
  if (!test.listing) return by_triple_.emplace(std::move(rule), search);

  const bool forbids = test.listing->forbids;
  rule.list = [this, forbids](const StepRule::Visitor& visit) {
    pattern_.list([&](TermId from, TermId predicate, TermId to, TermId cost) {
      // A bad cost is an error only if the search comes to it.
      visit({bits_of(from), bits_of(predicate), bits_of(to)},
            forbids ? kInfinity : weight_of(cost).value_or(StepRule::kAskAgain));
    });
  };
  rule.unlisted = forbids ? 0 : kInfinity;
  const double rows = std::min(test.listing->rows, 1e18);
  rule.list_size = static_cast<std::uint64_t>(rows);
  rule.list_cost = static_cast<std::uint64_t>(rows / kListedRowsPerRun);
  return by_triple_.emplace(std::move(rule), search);
}

double StepCosts::weight(const PathEdge& step) {
  if (pattern_.is_direct()) return weigh(step);
  if (const auto known = by_edge_.find(key_of_edge(step)); known != by_edge_.end())
    return known->second;
  constexpr std::size_t kMostRemembered = std::size_t{1} << 20;
  if (by_edge_.size() == kMostRemembered) by_edge_.clear();
  return by_edge_[key_of_edge(step)] = weigh(step);
}

double StepCosts::weigh(const PathEdge& step) {
  double least = kInfinity;
  bool is_refused = false;
  pattern_.run(step, [&](Row solution) {
    const std::optional<double> weight = has_cost_ ? weight_of(solution[cost_]) : 0;
    is_refused = !weight;
    if (is_refused && !pattern_.is_direct()) refuse(step, solution[cost_]);
    least = std::min(least, weight.value_or(kInfinity));
    return has_cost_ && !is_refused;
  });
  if (is_refused) {  // unless the rest of the pattern forbids the step
    pattern_.run_whole(step, [&](Row solution) {
      if (!weight_of(solution[cost_])) refuse(step, solution[cost_]);
      return true;
    });
  }
  return least;
}

std::optional<double> StepCosts::weight_of(TermId cost) {
  if (!has_cost_) return 0;
  const rdf_store::InlineKind kind = inline_kind(cost);
  if (functions::is_number(kind) && functions::nearest_double(cost) >= 0) {
    const double weight = functions::nearest_double(cost);
    if (kind == rdf_store::InlineKind::kInteger) {
      (weight < kSmallInteger ? kinds_.integers : kinds_.long_numbers) = true;
    } else if (kind == rdf_store::InlineKind::kDecimal) {
      kinds_.note_decimal(rdf_store::fixed_point_value(cost));
    } else {
      kinds_.note_double(weight);
    }
    return weight;
  }
  const std::optional<Number> number = functions::read_number(cost, context_.environment);
  if (!number || !std::is_gteq(*number <=> Number())) return std::nullopt;
  if (!number->is_exact() && std::isinf(number->to_double())) return std::nullopt;
  return weight_of(*number);
}

double StepCosts::weight_of(const Number& cost) {
  constexpr double kSmallDecimal = 1e8;
  const double weight = cost.to_double();
  if (cost.type() == Number::Type::kInteger && weight < kSmallInteger) {
    kinds_.integers = true;
  } else if (cost.type() == Number::Type::kDecimal && weight < kSmallDecimal &&
             cost.exact().scale() <= rdf_store::kFixedPointDigits) {
    kinds_.note_decimal(std::llround(weight * rdf_store::kFixedPointOne));
  } else if (cost.type() == Number::Type::kDouble && weight <= kGreatestWeight) {
    kinds_.note_double(weight);
  } else {
    (cost.is_exact() ? kinds_.long_numbers : kinds_.others) = true;
  }
  return std::min(weight, kGreatestWeight);
}

std::optional<Number> StepCosts::exact_cost(const PathEdge& step) {
  return functions::read_number(least_cost(step), context_.environment);
}

TermId StepCosts::least_cost(PathEdge step) {
  if (by_triple_) step = {by_triple_->parts_read(step.key)};
  TermId uncached = kNoTerm;
  TermId& least =
      pattern_.is_direct() ? uncached : least_costs_[by_triple_ ? step.key : key_of_edge(step)];
  if (least != kNoTerm) return least;
  const auto number_of = [&](TermId cost) {
    const std::optional<Number> number = functions::read_number(cost, context_.environment);
    if (!number) refuse(step, cost);
    return *number;
  };
  pattern_.run(step, [&](Row solution) {
    const TermId cost = solution[cost_];
    if (!functions::is_number(inline_kind(cost))) number_of(cost);
    if (least == kNoTerm || std::is_lt(number_of(cost) <=> number_of(least)))
      least = context_.terms.canonical(cost);
    return true;
  });
  return least;
}

std::optional<TermId> StepCosts::exact_total(double weight) const noexcept {
  if (!kinds_.are_integers() || weight >= kSmallInteger) return std::nullopt;
  return rdf_store::integer_id(static_cast<std::int64_t>(weight));
}

TermId StepCosts::total(const pathmodes::Path& path, QueryTerms::Scratch& scratch) {
  const auto for_each_step = [&path](const auto& visit) {
    pathmodes::NodeId from = path.start;
    for (const pathmodes::Step& step : path.steps) {
      visit(PathEdge{{std::exchange(from, step.node), step.label, step.node},
                     step.inverse,
                     step.mark,
                     step.record});
    }
  };
  if (kinds_.are_integers()) {
    double sum = 0;
    for_each_step(
        [&](const PathEdge& step) { sum += by_triple_ ? (*by_triple_)(step.key) : weight(step); });
    if (const std::optional<TermId> exact = exact_total(sum)) return *exact;
  }

  Number sum;
  bool is_defined = true;  // a pattern with RAND() may have no solution the second time
  for_each_step([&](const PathEdge& step) {
    const std::optional<Number> cost = exact_cost(step);
    if (cost) sum = sum + *cost;
    is_defined = is_defined && cost;
  });
  return is_defined ? functions::add_number(sum, scratch) : kNoTerm;
}

void StepCosts::refuse(const PathEdge& step, TermId cost) {
  const bool is_gql = context_.environment.property_graph() != nullptr;
  const char* const nothing = is_gql ? "null" : "unbound or an error";
  const std::string value(cost == kNoTerm ? nothing : context_.terms.text(cost));
  throw support::InputError(
      fmt::format("the COST of {} is {}, but must be a finite number of 0 or more; give such steps "
                  "a cost with {}",
                  pattern_.describe(step), value,
                  is_gql ? "coalesce or CASE, or leave them out with a WHERE before the COST"
                         : "COALESCE or IF, or leave them out with a FILTER inside EACH"));
}

}  // namespace pathfinder::query::exec
