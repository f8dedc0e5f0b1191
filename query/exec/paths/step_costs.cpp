#include "query/exec/paths/step_costs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "query/functions/numbers.hpp"
#include "support/error.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::xsd::Number;
using pathmodes::kInfinity;
using pathmodes::StepKey;
using pathmodes::StepRule;
using rdf_store::bits_of;

/// A double holds every integer below this.
constexpr std::int64_t kSmallInteger = std::int64_t{1} << 53;

/// Dearer steps weigh this, so that no sum of weights overflows and looks forbidden.
constexpr double kGreatestWeight = 1e290;

/// To run the pattern for one step costs about what listing so many of its solutions does.
constexpr double kListedRowsPerRun = 20;

}  // namespace

StepCosts::StepCosts(StepPattern& pattern, TermId graph, ThreadContext& context,
                     pathmodes::SearchContext& search)
    : pattern_(pattern),
      has_cost_(pattern.test().each->cost.has_value()),
      graph_(graph),
      context_(context),
      weights_(make_rule(), search),
      least_costs_(&context.budget) {}

StepRule StepCosts::make_rule() {
  const plan::StepTest& test = pattern_.test();
  StepRule rule{test.read.contains(test.each->from), test.read.contains(test.each->predicate),
                test.read.contains(test.each->to)};
  rule.weigh = [this](const StepKey& step) { return weigh(step); };
  rule.has_costs = has_cost_;
  if (!test.listing) return rule;

  const bool forbids = test.listing->forbids;
  rule.list = [this, forbids](const StepRule::Visitor& visit) {
    pattern_.list(graph_, [&](TermId from, TermId predicate, TermId to, TermId cost) {
      // A bad cost is an error only if the search comes to it.
      visit({bits_of(from), bits_of(predicate), bits_of(to)},
            forbids ? kInfinity : weight_of(cost).value_or(StepRule::kAskAgain));
    });
  };
  rule.unlisted = forbids ? 0 : kInfinity;
  const double rows = std::min(test.listing->rows, 1e18);
  rule.list_size = static_cast<std::uint64_t>(rows);
  rule.list_cost = static_cast<std::uint64_t>(rows / kListedRowsPerRun);
  return rule;
}

template <typename Visit>
void StepCosts::run(const StepKey& step, Visit visit) {
  pattern_.run(graph_, {TermId{step.from}, TermId{step.label}, TermId{step.to}}, visit);
}

double StepCosts::weigh(const StepKey& step) {
  double least = kInfinity;
  run(step, [&](TermId cost) {
    const std::optional<double> weight = weight_of(cost);
    if (!weight) refuse(step, cost);
    least = std::min(least, *weight);
    return has_cost_;
  });
  return least;
}

std::optional<double> StepCosts::weight_of(TermId cost) {
  if (!has_cost_) return 0;
  if (rdf_store::tag_of(cost) == rdf_store::TermTag::kInteger) {
    const std::int64_t value = rdf_store::integer_value(cost);
    if (value >= 0 && value < kSmallInteger) return static_cast<double>(value);
  }
  const std::optional<Number> number = functions::read_number(cost, context_.environment);
  if (!number || !std::is_gteq(*number <=> Number())) return std::nullopt;
  if (!number->is_exact() && std::isinf(number->to_double())) return std::nullopt;
  only_small_integers_ = false;
  return std::min(number->to_double(), kGreatestWeight);
}

TermId StepCosts::least_cost(const StepKey& step) {
  const StepKey parts = weights_.parts_read(step);
  TermId& least = least_costs_[parts];
  if (least != kNoTerm) return least;
  std::optional<Number> least_number;
  run(parts, [&](TermId cost) {
    std::optional<Number> number = functions::read_number(cost, context_.environment);
    if (!number) refuse(parts, cost);
    if (!least_number || std::is_lt(*number <=> *least_number)) {
      least_number = std::move(number);
      least = context_.terms.canonical(cost);
    }
    return true;
  });
  return least;
}

std::optional<TermId> StepCosts::exact_total(double weight) const noexcept {
  if (!only_small_integers_ || weight >= static_cast<double>(kSmallInteger)) return std::nullopt;
  return rdf_store::integer_id(static_cast<std::int64_t>(weight));
}

TermId StepCosts::total(const pathmodes::Path& path, QueryTerms::Scratch& scratch) {
  const auto for_each_step = [&path](const auto& visit) {
    pathmodes::NodeId from = path.start;
    for (const pathmodes::Step& step : path.steps) {
      visit(StepKey{std::exchange(from, step.node), step.label, step.node});
    }
  };
  if (only_small_integers_) {
    double weight = 0;
    for_each_step([&](const StepKey& step) { weight += weights_(step); });
    if (const std::optional<TermId> exact = exact_total(weight)) return *exact;
  }
  Number sum;
  bool is_defined = true;  // a pattern with RAND() may have no solution the second time
  for_each_step([&](const StepKey& step) {
    const auto cost = functions::read_number(least_cost(step), context_.environment);
    if (cost) sum = sum + *cost;
    is_defined = is_defined && cost;
  });
  return is_defined ? functions::add_number(sum, scratch) : kNoTerm;
}

void StepCosts::refuse(const StepKey& step, TermId cost) {
  const auto text = [this](TermId id) { return std::string(context_.terms.text(id)); };
  const auto part = [&](std::string_view word, std::uint64_t id) {
    return id == 0 ? std::string() : fmt::format(" {} {}", word, text(TermId{id}));
  };
  throw support::InputError(fmt::format(
      "the COST of {} step{}{}{} is {}, but must be a finite number of 0 or more; give such steps "
      "a cost with COALESCE or IF, or leave them out with a FILTER inside EACH",
      step == StepKey{} ? "every" : "the", part("from", step.from), part("by", step.label),
      part("to", step.to), cost == kNoTerm ? "unbound or an error" : text(cost)));
}

}  // namespace pathfinder::query::exec
