#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "query/algebra/plan/parts.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/optimiser/passes/object_ranges.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

void seek_for(Scan& scan, Filter& filter, const Planning& planning) {
  const auto comparison_in = [&](const Filter::Condition& condition) {
    auto found = functions::as_constant_comparison(*condition.formula.expression);
    return found && found->variable == scan.object.variable ? found : std::nullopt;
  };
  const auto compares = [&](const Filter::Condition& each) {
    return comparison_in(each).has_value();
  };
  if (std::ranges::none_of(filter.conditions, compares) || !ObjectRanges::suits(scan, planning))
    return;

  ObjectRanges objects(scan, planning);
  IdRanges wanted = objects.wanted();
  std::map<const algebra::Expression*, IdRanges> passing;
  bool skips_any = false;
  for (Filter::Condition& condition : filter.conditions) {
    const auto comparison = comparison_in(condition);
    if (!comparison) continue;
    planning.cancellation.check();
    functions::ComparisonRanges ranges = functions::comparison_ranges(
        comparison->comparison, planning.terms.intern(*comparison->constant), planning.environment);
    const IdRanges failing = objects.occupied(std::move(ranges.failing));
    condition.has_had_value = !failing.empty();
    skips_any |= !failing.empty();
    wanted = without(wanted, failing);
    passing[condition.formula.expression] = std::move(ranges.passing);
  }
  wanted = objects.occupied(std::move(wanted));
  std::erase_if(filter.conditions, [&](const Filter::Condition& condition) {
    const auto known = passing.find(condition.formula.expression);
    return known != passing.end() && objects.occupied(without(wanted, known->second)).empty();
  });
  if (skips_any) scan.objects = std::move(wanted);
}

}  // namespace

void seek_ranges(Plan& plan, const Planning& planning) {
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for_each_pair<Scan, Filter>(pipeline, [&](Step& scan, Step& filter) {
      seek_for(*scan.as<Scan>(), *filter.as<Filter>(), planning);
    });
    drop_empty_filters(pipeline);
  });
}

}  // namespace pathfinder::query::optimiser
