#include <algorithm>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// With fewer, one thread is done in about the time that another takes to start.
constexpr double kFewestScannedRows = 20'000;
constexpr double kFewestSources = 4;

/// Whether threads can each run a copy of the step on some of the rows. Each would have to build a
/// table of its own, or to ask an endpoint again.
bool is_shareable(const Step& step) {
  return !any_within(step, [](const Step& inner) {
    return inner.is<HashJoin, HashMinus, RemoteJoin, SendBindings, Grouping, Sort, Distinct, Slice,
                    Construct, Describe>() ||
           has_volatile_formula(inner);
  });
}

bool has_two_free_ends(const Step& first) {
  const auto* search = first.as<PathSearch>();
  return search != nullptr && search->subject.is_variable() && search->object.is_variable() &&
         search->subject != search->object && !search->graph.name;
}

/// Returns the step that lists the starts, from which `step` then searches.
Step split_off_starts(Step& step) {
  PathSearch& search = *step.as<PathSearch>();
  search.part = PathSearch::Part::kFromStarts;
  search.expected_rows = pathmodes::kUnbounded;
  return {PathSearch{.written = search.written,
                     .subject = search.subject,
                     .object = search.object,
                     .graph = search.graph,
                     .path = search.path,
                     .between_nodes = search.between_nodes,
                     .unread_ends = search.unread_ends,
                     .part = PathSearch::Part::kStarts},
          step.rows,
          {}};
}

/// `is_read_whole` says whether all the rows of the pipeline are wanted.
void share_start(Pipeline& pipeline, bool is_read_whole, const Options& options) {
  std::vector<Step>& steps = pipeline.steps;
  if (steps.empty()) return;
  const bool splits = has_two_free_ends(steps.front());
  if (!splits && !steps.front().is<Scan, TripleTerms, Table, Nodes, Seek>()) return;
  const auto body = steps.begin() + (splits ? 0 : 1);
  const auto rest = std::find_if_not(body, steps.end(), is_shareable);

  // One thread at a time reads the source, so there must be work beside that.
  if (std::all_of(body, rest, [](const Step& step) { return step.is<Extend>(); })) return;

  // Threads work ahead, which is wasted if a LIMIT ends the query.
  const auto stop = std::find_if(rest, steps.end(),
                                 [](const Step& step) { return step.is<Grouping, Sort, Slice>(); });
  if (stop == steps.end() ? !is_read_whole : stop->is<Slice>()) return;

  const bool searches = std::any_of(body, rest, [](const Step& step) {
    return any_within(step, [](const Step& inner) { return inner.is<PathSearch>(); });
  });
  // A few nodes may have many edges.
  const bool spreads = steps.front().is<Seek>() && std::any_of(body, rest, [](const Step& step) {
                         return step.rows >= 2 * kFewestScannedRows;
                       });
  const double fewest = !splits && (searches || spreads) ? kFewestSources : kFewestScannedRows;
  if (steps.front().rows < fewest && !options.as_if_large) return;

  const double rows = (rest - 1)->rows;
  for (auto step = steps.begin() + 1; step < rest; ++step) {
    if (auto* search = step->as<PathSearch>()) search->expect_rows(step[-1].rows);
  }
  Parallel parallel;
  const Step& source = parallel.source.steps.emplace_back(splits ? split_off_starts(steps.front())
                                                                 : std::move(steps.front()));
  // The body's estimates are for one seed, which is now a row of the source.
  std::for_each(body, rest, [&](Step& step) { step.rows /= std::max(source.rows, 1.0); });
  parallel.body.steps.assign(std::make_move_iterator(body), std::make_move_iterator(rest));
  steps.erase(steps.begin() + 1, rest);
  steps.front() = {std::move(parallel), rows, {}};
}

/// If the threads' rows are grouped next, the threads also read the properties for that.
void share_properties(Plan& plan) {
  std::vector<Step>& steps = plan.root.steps;
  if (steps.size() < 2 || !steps[0].is<Parallel>() || !steps[1].is<Grouping>()) return;
  Extend extend;
  for_each_formula(steps[1], [&](Formula& formula) {
    const algebra::Expression& value = *formula.expression;
    if (!calls(value, algebra::Builtin::kProperty) ||
        value.arguments[0].kind != algebra::Expression::Kind::kVariable)
      return;
    const Variable read = plan.hidden_variable("property");
    extend.assignments.push_back({std::exchange(formula, plan.formula_of(read)), read});
  });
  std::vector<Step>& body = steps[0].as<Parallel>()->body.steps;
  if (!extend.assignments.empty()) body.push_back({std::move(extend), body.back().rows, {}});
}

}  // namespace

void parallelise(Plan& plan, const Planning& planning) {
  if (!planning.options.cores || planning.options.cores->count() == 1) return;
  const auto share_side = [&](TableSide& side) {
    if (!side.correlated) share_start(side.pipeline, !side.keys.empty(), planning.options);
  };
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (Step& step : pipeline.steps) {
      if (auto* join = step.as<HashJoin>()) share_side(join->side);
      if (auto* minus = step.as<HashMinus>()) share_side(minus->side);
    }
  });
  share_start(plan.root, true, planning.options);
  if (plan.property_graph) share_properties(plan);
}

}  // namespace pathfinder::query::optimiser
