#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/spill.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::loader {

/// Sorted runs of tuples on disk, and their merge.
class Runs {
 public:
  using Columns = std::array<std::size_t, 4>;

  /// Writes one run, a tuple at a time, in ascending order.
  class Writer {
   public:
    explicit Writer(Runs& runs) : runs_(runs), out_(runs.file_, runs.job_.buffer_size()) {}

    void add(const rdf_store::Tuple& tuple);
    /// Adds the run to the others. Thread-safe.
    void finish();

   private:
    Runs& runs_;
    SpillWriter out_;
    rdf_store::Tuple last_{};
    std::uint64_t size_ = 0;
  };

  explicit Runs(const Job& job) : job_(job), file_(job.new_spill_file()) {}

  /// Adds a run of `tuples` with their columns taken in the order `columns`, in which they must be
  /// sorted. Thread-safe.
  void add(std::span<const rdf_store::Tuple> tuples, const Columns& columns);

  /// Of all runs, repeats included.
  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

  /// Gives `consume` all tuples in order, and frees their disk space. Call it once.
  void drain(std::size_t memory,
             const std::function<void(std::span<const rdf_store::Tuple>)>& consume);

 private:
  const Job& job_;
  std::shared_ptr<SpillFile> file_;
  std::mutex mutex_;
  std::vector<Spill> runs_;
  std::uint64_t size_ = 0;
};

}  // namespace pathfinder::loader
