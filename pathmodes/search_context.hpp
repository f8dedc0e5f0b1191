#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/graph.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::pathmodes {

/// When each shortcut is taken. No setting changes which answers are allowed; tests lower them so
/// that tiny graphs reach every shortcut.
struct Tuning {
  /// Off: no depth limit for a repeat, no meeting of walks, no bottom-up levels, and restricted
  /// paths come from the enumerator alone.
  bool shortcuts = true;
  /// If a step may have more labels than this, all edges are read and tested, not each label's.
  std::size_t labels_read_apart = 64;
  /// A hash table becomes an array once that would take no more than this for each node in it.
  std::size_t dense_bytes_per_node = 128;
  /// A level with fewer nodes is never searched bottom-up.
  std::size_t bottom_up_frontier = 4096;
  /// To look for a node's parent costs about what so many edges of the frontier do.
  std::uint64_t bottom_up_work_per_node = 8;
  /// With equal ends, the work for each start after which starts on no cycle are ruled out.
  std::uint64_t work_per_start_before_cycles = 8;
  /// The most walks of one pair of ends that are tried against a restrictor.
  std::uint64_t tried_walks = 4096;
  /// The least work that the enumerator does in vain before it tests reachability again.
  std::uint64_t patience = 512;
  /// So many of a path's first steps are scanned, not hashed, for something used twice.
  std::size_t scanned_steps = 16;
  /// The work between two looks at the cancellation and the clock.
  std::uint64_t work_per_check = 512;
};

/// How often each shortcut was taken.
struct Counters {
  std::uint64_t depth_limits = 0;      ///< repeats that were not unrolled
  std::uint64_t dense_tables = 0;      ///< hash tables that became arrays
  std::uint64_t bottom_up_levels = 0;  ///< levels found from the nodes not yet reached
  std::uint64_t meetings = 0;          ///< walk searches bounded by a search from the other end
  std::uint64_t stages = 0;            ///< searches begun anew for more groups
  std::uint64_t acyclic_starts = 0;    ///< starts ruled out as lying on no cycle
  std::uint64_t listed_rules = 0;      ///< step rules read as a whole
  std::uint64_t trusted_pairs = 0;     ///< pairs whose shortest walks needed no check
  std::uint64_t settled_pairs = 0;     ///< pairs settled by checking their walks
  std::uint64_t enumerations = 0;      ///< pairs or starts left to the enumerator
  std::uint64_t turned_pairs = 0;      ///< of those, enumerated from the other end
  std::uint64_t rounds = 0;            ///< rounds of iterative deepening
  std::uint64_t backjumps = 0;         ///< branches left because a new test found them dead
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

  /// Asks searches to pause once `patience` has passed; with none, to run on.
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

 private:
  const support::Cancellation& cancellation_;
  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = 0;
  std::optional<support::Cancellation::Seconds> pause_time_;
  bool should_pause_ = false;
};

}  // namespace pathfinder::pathmodes
