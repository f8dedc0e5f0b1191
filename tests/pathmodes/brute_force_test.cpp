#include <gtest/gtest.h>

#include <cstdlib>
#include <tuple>

#include "pathmodes/path_finder.hpp"
#include "tests/pathmodes/expression_of.hpp"
#include "tests/pathmodes/list_graph.hpp"
#include "tests/pathmodes/oracle/oracle.hpp"
#include "tests/pathmodes/own_table.hpp"

namespace pathfinder::pathmodes {
namespace {

using oracle::Case;
using oracle::Choose;

StepRule rule_of(const Case& c, std::uint64_t list_cost) {
  StepRule rule{c.rule->reads_from, c.rule->reads_label, c.rule->reads_to};
  rule.weigh = [&c](const StepKey& step) {
    return c.rule->cost(step.from, step.label, step.to).value_or(kInfinity);
  };
  rule.list = [&c](const StepRule::Visitor& visit) {
    for (const oracle::Edge& edge : c.edges) {
      for (const StepKey step :
           {StepKey{edge.from, edge.label, edge.to}, {edge.to, edge.label, edge.from}}) {
        const std::optional<double> cost = c.rule->cost(step.from, step.label, step.to);
        if (!cost) continue;
        visit(step, *cost == 2 ? StepRule::kAskAgain : *cost);
        visit(step, *cost + 1);
      }
    }
  };
  rule.list_cost = list_cost;
  return rule;
}

/// Pauses at every look at the clock, which with the default tuning is seldom.
bool next_with_pauses(PathFinder& finder, SearchContext& context) {
  do {
    context.pause_after(std::chrono::seconds(0));
    if (finder.next()) return true;
  } while (context.should_pause());
  return false;
}

std::vector<oracle::Match> drain(PathFinder& finder, SearchContext& context, Output output,
                                 const Mode& mode) {
  std::vector<oracle::Match> matches;
  while (next_with_pauses(finder, context)) {
    oracle::Match& match = matches.emplace_back();
    match = {.first = finder.first(), .last = finder.last(), .count = finder.count().saturated()};
    if (output != Output::kPaths) continue;
    if (mode.selector == Selector::kCheapest) match.cost = finder.weight();
    const Path& path = finder.path();
    match.first = path.start;
    match.moves.emplace();
    for (const Step& step : path.steps)
      match.moves->push_back({step.label, step.inverse, step.node});
    EXPECT_EQ(path.start, finder.first());
  }
  return matches;
}

/// Compares random patterns with brute force, and returns the counters of each search.
std::vector<Counters> compare(std::uint64_t seed, const std::function<Tuning(const Choose&)>& tune,
                              bool all_by_cost = false) {
  const char* const more_runs = std::getenv("PATHFINDER_PATH_CASES");
  const int runs = more_runs != nullptr ? std::stoi(more_runs) : 6000;
  std::vector<Counters> counted;
  const auto property = [&](const Choose& choose) -> std::string {
    Case c = oracle::choose_case(oracle::choose_edges(choose), choose);
    if (all_by_cost) {
      c.mode.selector = Selector::kCheapest;
      c.rule = {true, true, true, choose(1000)};
      c.max_length = kUnbounded;
    }
    const std::optional<oracle::Expected> expected = oracle::brute_force(c);
    if (!expected) return {};

    ListGraph graph({c.edges.begin(), c.edges.end()}, oracle::kSmallNodes);
    support::MemoryBudget budget(64 * 1024 * 1024);
    const support::Cancellation cancellation(std::chrono::seconds(60));
    SearchContext context(graph, budget, cancellation, tune(choose));
    support::Cores cores(2);
    context.cores = &cores;
    std::optional<StepWeights> weights;
    if (c.rule) weights.emplace(rule_of(c, choose(8)), context);
    const Output output = choose(2) == 0 ? Output::kPaths : static_cast<Output>(choose(3));
    Request request{expression_of(c.regex), c.mode, output, c.max_length};
    request.rules.triples = weights ? &*weights : nullptr;
    OwnTable table(request, context);
    request.rules.tables = &table;
    PathFinder finder(std::move(request), context);

    // A search that is left half-way must leave nothing behind for the next.
    finder.open({c.edges.begin()->from, choose(2) == 0 ? c.last : std::nullopt});
    for (auto left = choose(4); left > 0 && finder.next();) --left;

    finder.open({c.first, c.last, c.equal_ends, choose(4) == 3});
    const std::string fault =
        oracle::fault_in(c, *expected, drain(finder, context, output, c.mode));
    counted.push_back(context.counters);
    return fault.empty() ? fault : describe(c) + "\n" + finder.describe() + "\n" + fault;
  };
  EXPECT_EQ(oracle::find_counterexample(seed, runs, property), "");
  EXPECT_GT(counted.size(), runs * 3 / 4) << "too many cases were too large to check";
  return counted;
}

/// How many paths have each first end, last end, length, and answer to whether the ends are equal.
using Tally = std::map<std::tuple<NodeId, NodeId, double, bool>, std::uint64_t>;

void add_to(Tally& tally, const Request& request, oracle::Pair ends, double length,
            std::uint64_t count) {
  tally[{request.reads_first ? ends.first : 0, request.reads_last ? ends.second : 0,
         request.needs_lengths ? length : 0, ends.first == ends.second}] += count;
}

TEST(BruteForce, AgreesOnLengthsAndOnEndsThatAreOnlyCounted) {
  Counters all;
  const auto property = [&](const Choose& choose) -> std::string {
    Case c = oracle::choose_case(oracle::choose_edges(choose), choose);
    if (choose(2) == 0) c.first = c.last = std::nullopt;
    const bool is_length_open =
        c.mode.selector == Selector::kAny || c.mode.selector == Selector::kCheapest;
    if (is_length_open || choose(2) == 0) c.mode = {Selector::kShortest, 1, c.mode.restrictor};
    const std::optional<oracle::Expected> paths = oracle::brute_force(c);
    if (!paths) return {};

    ListGraph graph({c.edges.begin(), c.edges.end()}, oracle::kSmallNodes);
    support::MemoryBudget budget(64 * 1024 * 1024);
    const support::Cancellation cancellation(std::chrono::seconds(60));
    Tuning tuning = eager_tuning();
    tuning.fewest_in_group = 1 + choose(2);
    tuning.starts_before_components = choose(2) * choose(12);
    tuning.work_per_check = choose(8);
    if (choose(4) == 0) tuning.shares_of_memory = budget.limit() / (1 + choose(4096));
    SearchContext context(graph, budget, cancellation, tuning);
    std::optional<StepWeights> weights;
    if (c.rule) weights.emplace(rule_of(c, choose(8)), context);
    const Request request{.expression = expression_of(c.regex),
                          .mode = c.mode,
                          .output = Output::kCounts,
                          .max_length = c.max_length,
                          .rules = {weights ? &*weights : nullptr},
                          .needs_lengths = choose(2) == 0,
                          .reads_first = choose(2) == 0,
                          .reads_last = choose(2) == 0};
    Tally expected;
    for (const auto& [ends, lengths] : *paths) {
      for (const double length : lengths) add_to(expected, request, ends, length, 1);
    }

    PathFinder finder(request, context);
    // What is kept of other searches, with the same ends or not, must not show.
    for (auto left = choose(4); left > 0; --left) {
      const auto any = [&] { return std::optional<NodeId>(choose(oracle::kSmallNodes)); };
      finder.open({choose(2) == 0 ? c.first : any(), choose(2) == 0 ? c.last : any()});
      finder.next();
    }
    finder.open({c.first, c.last, c.equal_ends});
    Tally found;
    while (next_with_pauses(finder, context)) {
      add_to(found, request, {finder.first(), finder.last()},
             request.needs_lengths ? static_cast<double>(finder.length()) : 0,
             finder.count().saturated());
    }
    for (const auto counter : {&Counters::pair_searches, &Counters::lockstep_searches,
                               &Counters::closures, &Counters::abandoned_groups})
      all.*counter += context.counters.*counter != 0 ? 1 : 0;
    return found == expected ? "" : describe(c) + "\n" + finder.describe();
  };
  EXPECT_EQ(oracle::find_counterexample(5, 6000, property), "");
  EXPECT_GE(
      std::min({all.pair_searches, all.lockstep_searches, all.closures, all.abandoned_groups}), 20);
}

TEST(BruteForce, AgreesWithTheDefaultSearch) {
  compare(1, [](const Choose&) { return Tuning(); });
}

TEST(BruteForce, AgreesWithThePlainAlgorithms) {
  compare(2, [](const Choose&) { return Tuning{.shortcuts = false}; });
}

TEST(BruteForce, AgreesWithTheMostEagerSearch) {
  compare(4, [](const Choose&) { return eager_tuning(); });
}

TEST(BruteForce, AgreesWithTheSearchesOnATableOfCosts) {
  const auto tune = [](const Choose& choose) {
    Tuning tuning = eager_tuning();
    tuning.patience = choose(3) * choose(32);
    tuning.least_work_before_table = choose(4) == 3 ? choose(64) : 0;
    tuning.work_per_check = choose(8);
    return tuning;
  };
  const std::vector<Counters> counted = compare(4, tune, true);
  for (const auto counter : {&Counters::table_searches, &Counters::yen_searches}) {
    const auto took_it = [&](const Counters& counters) { return counters.*counter != 0; };
    EXPECT_GE(std::ranges::count_if(counted, took_it), 300);
  }
}

TEST(BruteForce, AgreesWithEveryShortcut) {
  const std::vector<Counters> counted = compare(3, [](const Choose& choose) {
    return Tuning{.max_labels_read_separately = 1 + choose(2),
                  .dense_bytes_per_node = 1 + choose(128),
                  .wide_level = 1 + choose(2),
                  .nodes_per_helper = 1 + choose(3),
                  .most_postponed_steps = choose(2),
                  .visits_before_distinct_ends = choose(4),
                  .bottom_up_frontier = 1 + choose(4),
                  .bottom_up_work_per_node = 0,
                  .scanned_level = choose(16),
                  .steps_before_report = 1 + choose(3),
                  .work_per_start_before_cycles = choose(3),
                  .max_checked_walks = choose(8),
                  .patience = choose(16),
                  .work_per_turn = choose(3) * choose(64),
                  .lead_share = 1 + choose(2),
                  .scanned_steps = choose(3),
                  .work_per_check = choose(8)};
  });
  const std::map<std::string, std::uint64_t Counters::*> shortcuts{
      {"depth limit", &Counters::depth_limits},
      {"dense table", &Counters::dense_tables},
      {"wide level", &Counters::wide_levels},
      {"shared round", &Counters::shared_rounds},
      {"distinct ends", &Counters::distinct_ends},
      {"bottom-up level", &Counters::bottom_up_levels},
      {"meeting", &Counters::bidirectional_searches},
      {"rim", &Counters::rims},
      {"meeting by a scan", &Counters::scanned_meetings},
      {"row that was left", &Counters::cut_rows},
      {"stage of groups", &Counters::stages},
      {"start on no cycle", &Counters::acyclic_starts},
      {"listed rule", &Counters::listed_rules},
      {"trusted walks", &Counters::unchecked_pairs},
      {"tried walks", &Counters::checked_pairs},
      {"enumeration", &Counters::enumerations},
      {"turn", &Counters::reversed_pairs},
      {"both ways in turns", &Counters::two_way_pairs},
      {"path from the other end", &Counters::paths_from_other_end},
      {"kept ball", &Counters::kept_balls},
      {"listing", &Counters::listings},
      {"deepening", &Counters::rounds},
      {"backjump", &Counters::backjumps}};
  for (const auto& shortcut : shortcuts) {
    const auto took_it = [&](const Counters& counters) { return counters.*shortcut.second != 0; };
    EXPECT_GE(std::count_if(counted.begin(), counted.end(), took_it), 20) << shortcut.first;
  }
  // Few tiny graphs have two shortest walks that meet in a level which goes top-down.
  const auto postponed = [](const Counters& counters) { return counters.postponed_steps != 0; };
  EXPECT_TRUE(std::any_of(counted.begin(), counted.end(), postponed));
}

}  // namespace
}  // namespace pathfinder::pathmodes
