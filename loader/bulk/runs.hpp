#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/spill.hpp"
#include "rdf_store/quad.hpp"
#include "rdf_store/tables/tuple_block.hpp"

namespace pathfinder::loader {

/// Sorted runs of tuples on disk, and their merge. A run is packed as the store packs its tables
/// and gives its space back as it is read, so a merge into the store needs little more than the
/// result. The numbers in tuples must be below 2^62.
class Runs {
 public:
  using Columns = std::array<std::size_t, 4>;

  using Pair = std::array<rdf_store::TermId, 2>;

  /// A run of tuples of which only two columns vary. It can serve several Runs.
  struct PairRun {
    Spill pairs;
    std::uint64_t size;
  };

  /// Writes one run, a tuple at a time, in ascending order. Repeats may be left out.
  class Writer {
   public:
    explicit Writer(Runs& runs);

    void add(const rdf_store::Tuple& tuple) {
      if (held_ > 0 && tuple == block_[held_ - 1]) return;
      if (held_ == block_size_) write_block();
      block_[held_++] = tuple;
    }

    /// Adds the run to the others. Thread-safe.
    void finish();

   private:
    friend Runs;

    void write_block();
    [[nodiscard]] Spill close();

    Runs& runs_;
    SpillWriter out_;
    std::size_t block_size_;
    rdf_store::TupleBuffer block_;
    std::size_t held_ = 0;
    std::uint64_t size_ = 0;
    std::string bytes_;
  };

  explicit Runs(const Job& job) : job_(job), file_(job.new_spill_file()) {}

  /// Adds a run of `tuples` with their columns taken in the order `columns`, in which they must be
  /// sorted. Thread-safe.
  void add(std::span<const rdf_store::Tuple> tuples, const Columns& columns);

  /// Writes `pairs` with their column `first` in front, in which order they must be sorted. Adds no
  /// run. Thread-safe.
  [[nodiscard]] PairRun write_pairs(std::span<const Pair> pairs, std::size_t first);
  /// Adds a run of tuples that are `pattern` with a pair in the two ascending `columns`, where it
  /// has zeros. Thread-safe.
  void add(const PairRun& run, const rdf_store::Tuple& pattern, std::array<std::size_t, 2> columns);

  /// Of all runs. A tuple counts once for each run that has it.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

  /// Gives `consume` all tuples in order, and frees their disk space. Call it once.
  void drain(std::size_t memory,
             const std::function<void(std::span<const rdf_store::Tuple>)>& consume);

 private:
  class Cursor;

  struct Run {
    Spill spill;
    rdf_store::Tuple pattern{};
    std::optional<std::array<std::size_t, 2>> pair_columns;
  };

  void add(Run run, std::uint64_t size);

  const Job& job_;
  std::shared_ptr<SpillFile> file_;
  std::mutex mutex_;
  std::vector<Run> runs_;
  std::uint64_t size_ = 0;
};

}  // namespace pathfinder::loader
