#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "rdf_store/adjacency/change_log.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

class Csr;
class Snapshot;

/// Arrays that are right for a span of the store's versions, except at the nodes in `changed`.
struct Arrays {
  std::shared_ptr<const Csr> csr;
  std::shared_ptr<const std::vector<TermId>> changed;  ///< sorted
  std::uint64_t oldest = 0;
  std::uint64_t newest = 0;
};

/// The arrays of the edge sets that path search has used most lately, within a budget. Thread-safe.
///
/// A commit only logs its quads. The next reader of each edge set then widens the span of the
/// cached arrays to its own version, by noting the nodes that changed on the way.
///
/// Arrays are built on a thread of their own, so that no query's time limit can undo the work.
/// Where the store has them in a file, to *build* them is to map and verify that.
class AdjacencyCache {
 public:
  /// What is known of one edge set.
  class Entry {
   public:
    explicit Entry(EdgeSet set) : set_(std::move(set)) {}

    [[nodiscard]] const EdgeSet& set() const noexcept { return set_; }

    /// By all queries, since the last attempt at a build.
    std::atomic<std::uint64_t> seeks{0};

   private:
    friend class AdjacencyCache;
    const EdgeSet set_;
    std::optional<Arrays> arrays_;
    std::atomic<std::uint64_t> unusable_file_{0};  ///< the number of one that is gone or damaged
    bool building_ = false;
    std::uint64_t last_use_ = 0;
  };

  AdjacencyCache(support::MemoryBudget& budget, std::optional<std::uint64_t> seeks_before_arrays)
      : budget_(budget), seeks_before_arrays_(seeks_before_arrays) {}
  /// Cancels the builds that are under way, and waits for them.
  ~AdjacencyCache();

  /// Takes every commit, before any reader can see it.
  void record(std::uint64_t version, std::optional<std::span<const Quad>> changed);

  /// The shared entry; a private one for a snapshot that is not committed.
  [[nodiscard]] std::shared_ptr<Entry> entry(const Snapshot& snapshot, EdgeSet set);

  /// The entry's arrays, if it has any that can serve this snapshot.
  [[nodiscard]] std::optional<Arrays> find(Entry& entry, const Snapshot& snapshot);

  /// After how many seeks a build pays; nothing if the arrays can never fit.
  [[nodiscard]] std::optional<std::uint64_t> break_even(const Entry& entry,
                                                        const Snapshot& snapshot) const;

  /// Begins to build the entry's arrays, unless there is no room or that is under way. A build that
  /// is brief, or of a snapshot that is not committed, is done here, under `cancellation`.
  void start_build(const std::shared_ptr<Entry>& entry, const Snapshot& snapshot,
                   const support::Cancellation& cancellation);

  /// Returns when no build of the entry is under way. Throws what `cancellation` does.
  void await_build(const Entry& entry, const support::Cancellation& cancellation);

 private:
  /// What it takes to get an entry's arrays.
  struct Plan {
    std::size_t bytes;
    std::uint64_t cost_in_seeks;
    bool is_stored;
  };

  [[nodiscard]] static Plan plan_for(const Entry& entry, const Snapshot& snapshot);
  /// Nothing if the file is gone or damaged.
  [[nodiscard]] std::optional<Arrays> map(Entry& entry, const Snapshot& snapshot,
                                          const support::Cancellation& cancellation);
  [[nodiscard]] std::optional<Arrays> widen(Arrays arrays, const EdgeSet& set,
                                            const Snapshot& snapshot) const;
  void build(Entry& entry, const Snapshot& snapshot, const support::Cancellation& cancellation);
  void build_apart(const std::shared_ptr<Entry>& entry, const Snapshot& snapshot);
  bool begin_build(Entry& entry, std::size_t bytes);
  void end_build(Entry& entry, std::optional<Arrays> built);
  bool make_room(std::size_t bytes);
  void forget_idle_entries();

  support::MemoryBudget& budget_;
  const std::optional<std::uint64_t> seeks_before_arrays_;
  support::Cancellation closing_;

  std::mutex mutex_;  ///< guards what follows, and the private part of every entry
  std::condition_variable build_ended_;
  std::vector<std::future<void>> builders_;
  ChangeLog log_;
  std::map<EdgeSet, std::shared_ptr<Entry>> entries_;
  std::size_t busy_entries_ = 0;  ///< when last counted; spaces the walks over all entries
  std::uint64_t clock_ = 0;
};

}  // namespace pathfinder::rdf_store
