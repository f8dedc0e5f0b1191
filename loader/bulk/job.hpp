#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "loader/bulk/spill.hpp"
#include "loader/load.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::loader {

/// What the phases of one load share: its options, threads, disk and progress. Thread-safe.
class Job {
 public:
  /// `options` and `cancellation` must outlive the job.
  Job(const LoadOptions& options, std::string scratch_folder,
      const support::Cancellation& cancellation);

  [[nodiscard]] const LoadOptions& options() const noexcept { return options_; }
  [[nodiscard]] const support::Cancellation& cancellation() const noexcept { return cancellation_; }
  /// Each phase has all of it.
  [[nodiscard]] std::size_t memory() const noexcept { return options_.memory; }
  [[nodiscard]] std::size_t threads() const noexcept { return threads_; }

  [[nodiscard]] std::shared_ptr<SpillFile> new_spill_file() const;
  /// For one of the handful of streams that a thread has open.
  [[nodiscard]] std::size_t buffer_size() const noexcept;

  /// Calls `task` with each number below `count`, on up to `threads()` threads. The first exception
  /// is thrown once they have all stopped.
  void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

  void start_phase(LoadProgress::Phase phase, std::uint64_t total);
  /// Reports progress. Throws if the load is cancelled or another task has failed.
  void advance(std::uint64_t done, std::uint64_t statements = 0);

 private:
  const LoadOptions& options_;
  std::string scratch_folder_;
  const support::Cancellation& cancellation_;
  std::size_t threads_;
  std::atomic<bool> failed_{false};
  std::mutex progress_mutex_;
  LoadProgress progress_;
};

}  // namespace pathfinder::loader
