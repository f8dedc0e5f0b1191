// The calls of aggregates.

#include <algorithm>
#include <array>

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "support/spelling.hpp"

namespace pathfinder::gql::translate {
namespace {

using Function = algebra::Aggregate::Function;

struct AggregateName {
  std::string_view name;
  Function function;
  TypeSet argument = Type::kAny;
};

constexpr auto kAggregates = std::to_array<AggregateName>({
    {"count", Function::kCount},
    {"sum", Function::kSum, kNumbers | Type::kTemporal},
    {"avg", Function::kAvg, kNumbers | Type::kTemporal},
    {"min", Function::kMin},
    {"max", Function::kMax},
    {"collect", Function::kCollect},
    {"collect_list", Function::kCollect},
    {"stDev", Function::kSampleDeviation, kNumbers},
    {"stddev_samp", Function::kSampleDeviation, kNumbers},
    {"stDevP", Function::kPopulationDeviation, kNumbers},
    {"stddev_pop", Function::kPopulationDeviation, kNumbers},
    {"percentileCont", Function::kContinuousPercentile, kNumbers},
    {"percentile_cont", Function::kContinuousPercentile, kNumbers},
    {"percentileDisc", Function::kDiscretePercentile, kNumbers},
    {"percentile_disc", Function::kDiscretePercentile, kNumbers},
});

const AggregateName* find_aggregate(const ast::Expression& call) {
  if (call.kind != ast::Expression::Kind::kCall) return nullptr;
  const auto* found = std::ranges::find_if(kAggregates, [&](const AggregateName& each) {
    return support::same_ignoring_case(each.name, call.text);
  });
  return found == kAggregates.end() ? nullptr : found;
}

void check_argument(const ast::Expression& argument, const Statement& statement) {
  if (const ast::Expression* inner = find_call(argument, is_aggregate)) {
    statement.fail(inner->place, "an aggregate cannot stand inside another",
                   "compute it in a WITH before this clause");
  }
  if (const ast::Expression* random =
          find_call(argument, [](const ast::Expression& call) { return call.text == "rand"; })) {
    statement.fail(random->place, "rand() cannot stand inside an aggregate",
                   "name its value in a WITH before this clause");
  }
}

Typed result_of(Function function, const Typed& argument) {
  switch (function) {
    case Function::kCount:
      return {.type = Type::kInteger, .is_never_null = true};
    case Function::kCollect:
      return {.type = Type::kList,
              .item = argument.type == Type::kNull ? Type::kAny : argument.type,
              .is_never_null = true};
    case Function::kMin:
    case Function::kMax:
      return {.type = argument.type, .item = argument.item};
    default:
      return {};
  }
}

}  // namespace

bool is_aggregate(const ast::Expression& call) { return find_aggregate(call) != nullptr; }

std::string_view aggregate_near(std::string_view name) {
  for (const AggregateName& each : kAggregates)
    if (support::within_one_slip(each.name, name)) return each.name;
  return {};
}

std::optional<std::pair<algebra::Aggregate, Typed>> translate_aggregate(const ast::Expression& call,
                                                                        const Scope& rows) {
  const AggregateName* named = find_aggregate(call);
  if (named == nullptr) return {};
  const Function function = named->function;
  algebra::Aggregate aggregate{
      .function = function, .distinct = call.distinct, .place = call.place};
  if (function == Function::kCount && call.operands.empty())
    return std::pair(std::move(aggregate), result_of(function, {}));

  const bool is_percentile =
      function == Function::kContinuousPercentile || function == Function::kDiscretePercentile;
  const std::size_t count = is_percentile ? 2 : 1;
  require_count(call, count, count, rows);
  for (const ast::Expression& operand : call.operands) check_argument(operand, rows.statement());
  Typed argument = translate_as(call.operands[0], named->argument, rows);
  Typed result = result_of(function, argument);
  if (is_percentile) {
    aggregate.argument =
        builtin_call(algebra::Builtin::kList, call.place, std::move(argument.expression),
                     translate_as(call.operands[1], kNumbers, rows).expression);
  } else if (function != Function::kCount || call.distinct) {
    aggregate.argument = std::move(argument.expression);
  } else if (!argument.is_never_null) {  // else it counts rows, which the optimiser need not list
    aggregate.argument = witness_of(std::move(argument));
  }
  return std::pair(std::move(aggregate), std::move(result));
}

}  // namespace pathfinder::gql::translate
