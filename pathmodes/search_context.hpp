#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/graph.hpp"
#include "support/cancellation.hpp"
#include "support/cores.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::pathmodes {

/// When each shortcut is taken. No setting changes which answers are allowed; tests lower them so
/// that tiny graphs reach every shortcut.
struct Tuning {
  /// If false, only the plain algorithms run: repeats are unrolled, no walk search is bidirectional
  /// or bottom-up, and restricted paths come from the enumerator alone.
  bool shortcuts = true;
  /// A step that allows up to this many labels reads one relation for each. With more, it reads all
  /// edges and tests their labels.
  std::size_t max_labels_read_separately = 64;
  /// A NodeMap becomes an array once that would take no more than this many bytes for each entry.
  std::size_t dense_bytes_per_node = 128;
  /// The rows of a level with fewer nodes are read one at a time.
  std::size_t wide_level = 64;
  /// A search that counts asks for one more core for each so many nodes of a level.
  std::size_t nodes_per_helper = 12'000;
  /// A level may postpone so many steps, and one more for every few visits. See Quotas::postpone.
  std::size_t most_postponed_steps = 256;
  /// After so many visits, a search asks whether it can reach an end in only one state.
  std::size_t visits_before_distinct_ends = 256;
  /// A level with fewer nodes is never searched bottom-up.
  std::size_t bottom_up_frontier = 4096;
  /// The cost of looking for one node's parent bottom-up, in edges followed top-down.
  std::uint64_t bottom_up_work_per_node = 8;
  /// Between two ends, a level with so many edges is scanned before it is stored, if it is at all.
  std::uint64_t scanned_level = 32'768;
  /// A search for one path to each end reports what it has after so many steps out of one node.
  std::size_t steps_before_report = 65'536;
  /// With equal ends, Cycles is used once the searches have cost this much for each possible start.
  std::uint64_t work_per_start_before_cycles = 8;
  /// The most walks between one pair of ends that are checked against a restrictor.
  std::uint64_t max_checked_walks = 4096;
  /// The enumerator tests for a dead end after at least this much work without an answer.
  std::uint64_t patience = 512;
  /// An enumeration lets a rival search begin after this much work without answers; see Turns.
  std::uint64_t work_per_turn = 4096;
  /// From then on it does this many times as much work as the rival.
  std::uint64_t lead_share = 8;
  /// Used finds this many of a path's first steps by a linear scan, and later ones in a hash table.
  std::size_t scanned_steps = 16;
  /// A LineGraph does not note which steps are spent in a run of up to so many.
  std::size_t short_run = 32;

  /// A ThresholdSearch gives way to an EdgeSweep once its work is what that reads, divided by this.
  std::uint64_t swept_edges_per_work = 48;

  /// Searches go in groups once they look set to cross all of the graph so many times.
  std::uint64_t crossings_before_groups = 3;
  /// Fewer starts than this are searched from one by one.
  std::size_t fewest_in_group = 4;
  /// Where lengths do not matter, so many starts are worth finding the components.
  std::uint64_t starts_before_components = 1024;
  /// Searches in lockstep that find fewer ends for each visit go on one by one.
  std::uint64_t fewest_ends_per_visit = 2;
  /// A larger group takes a cache line for each vertex in place of a word. At most 64.
  std::size_t most_in_narrow_group = 64;
  /// Groups may take one of so many shares of the memory that is left.
  std::size_t shares_of_memory = 4;

  /// A CostTable is built once searches have done this much work without it, and a unit for each so
  /// many of its arcs.
  std::uint64_t least_work_before_table = 20'000;
  std::uint64_t tabled_arcs_per_work = 2;

  /// The work between two looks at the cancellation and the clock.
  std::uint64_t work_per_check = 512;
};

/// Every threshold at its most eager, so that a few edges reach the methods meant for millions.
constexpr Tuning eager_tuning() noexcept {
  constexpr std::uint32_t kHuge = 1U << 30;
  Tuning tuning;
  tuning.max_labels_read_separately = 1;
  tuning.dense_bytes_per_node = kHuge;

  tuning.wide_level = 1;
  tuning.nodes_per_helper = 1;
  tuning.visits_before_distinct_ends = 0;
  tuning.bottom_up_frontier = 1;
  tuning.bottom_up_work_per_node = 0;
  tuning.scanned_level = 0;
  tuning.steps_before_report = 1;

  tuning.work_per_start_before_cycles = 0;
  tuning.crossings_before_groups = 0;
  tuning.fewest_in_group = 1;
  tuning.starts_before_components = 0;
  tuning.fewest_ends_per_visit = 0;
  tuning.most_in_narrow_group = 3;

  tuning.patience = 0;
  tuning.work_per_turn = 0;
  tuning.lead_share = 1;
  tuning.scanned_steps = 0;

  tuning.least_work_before_table = 0;
  tuning.tabled_arcs_per_work = kHuge;

  tuning.short_run = 0;
  tuning.swept_edges_per_work = kHuge;
  return tuning;
}

/// How often each shortcut was taken.
struct Counters {
  std::uint64_t depth_limits = 0;            ///< repeats that were not unrolled
  std::uint64_t dense_tables = 0;            ///< hash tables that became arrays
  std::uint64_t wide_levels = 0;             ///< levels whose rows were read many at a time
  std::uint64_t shared_rounds = 0;           ///< stretches of those that several threads read
  std::uint64_t postponed_steps = 0;         ///< steps whose visits were looked up later
  std::uint64_t distinct_ends = 0;           ///< searches that need not remember their ends
  std::uint64_t merged_ends = 0;             ///< ends that were given as a part of another
  std::uint64_t bottom_up_levels = 0;        ///< levels found from the nodes not yet reached
  std::uint64_t bidirectional_searches = 0;  ///< walk searches that also ran from the target
  std::uint64_t rims = 0;                    ///< their last levels that were kept only as sets
  std::uint64_t scanned_meetings = 0;        ///< meetings that a scan of a level found
  std::uint64_t cut_rows = 0;                ///< rows left in the middle, to report their ends
  std::uint64_t pair_searches = 0;           ///< searches for one walk between two fixed ends
  std::uint64_t lockstep_searches = 0;       ///< groups of starts searched from level by level
  std::uint64_t closures = 0;                ///< groups of starts searched from by components
  std::uint64_t abandoned_groups = 0;        ///< groups that did not fit their share of memory
  std::uint64_t stages = 0;                  ///< searches begun anew for more groups
  std::uint64_t acyclic_starts = 0;          ///< starts ruled out as lying on no cycle
  std::uint64_t listed_rules = 0;            ///< step rules read as a whole
  std::uint64_t unchecked_pairs = 0;         ///< pairs whose shortest walks needed no check
  std::uint64_t checked_pairs = 0;           ///< pairs answered by checking their walks
  std::uint64_t enumerations = 0;            ///< pairs or starts left to the enumerator
  std::uint64_t reversed_pairs = 0;          ///< of those, enumerated from the other end
  std::uint64_t two_way_pairs = 0;           ///< or from both ends in turns
  std::uint64_t paths_from_other_end = 0;    ///< paths that the second of those came to first
  std::uint64_t kept_balls = 0;              ///< enumerations guided by an earlier one's distances
  std::uint64_t listings = 0;                ///< selectors answered by listing all paths
  std::uint64_t rounds = 0;                  ///< rounds of iterative deepening
  std::uint64_t backjumps = 0;               ///< times that the enumerator left a dead end
  std::uint64_t table_searches = 0;          ///< searches on a CostTable
  std::uint64_t yen_searches = 0;            ///< pairs of those that were left to Yen's algorithm
  std::uint64_t dominance_searches = 0;      ///< line graphs that drop dominated arrivals
  std::uint64_t sweeps = 0;                  ///< passes over all edges in the order of their keys
};

/// What all parts of one search share. For one thread.
class SearchContext {
 public:
  /// All references outlive this.
  SearchContext(Graph& graph, support::MemoryBudget& budget,
                const support::Cancellation& cancellation, const Tuning& tuning = {})
      : graph(graph), budget(budget), tuning(tuning), cancellation_(cancellation) {}

  /// Counts work, in units of about one edge, and checks for cancellation now and then.
  void spend(std::uint64_t work) {
    work_ += work;
    if (work_ < next_check_) return;
    next_check_ = work_ + tuning.work_per_check;
    cancellation_.check();
    if (pause_time_) should_pause_ = support::Cancellation::now() >= *pause_time_;
  }
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }

  /// Asks searches to pause once `patience` has passed. Without a value, they never pause.
  void pause_after(std::optional<support::Cancellation::Seconds> patience) noexcept {
    pause_time_ = patience ? std::optional(support::Cancellation::now() + *patience) : patience;
    should_pause_ = false;
  }
  /// While this holds, a search may say that it has no next path, and go on when asked again.
  [[nodiscard]] bool should_pause() const noexcept { return should_pause_; }

  Graph& graph;
  support::MemoryBudget& budget;
  const Tuning tuning;
  Counters counters;
  support::Cores* cores = nullptr;  ///< if not null, a search may lease some for a moment

 private:
  const support::Cancellation& cancellation_;
  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = 0;
  std::optional<support::Cancellation::Seconds> pause_time_;
  bool should_pause_ = false;
};

}  // namespace pathfinder::pathmodes
