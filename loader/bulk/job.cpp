#include "loader/bulk/job.hpp"

#include <sched.h>

#include <algorithm>
#include <bit>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

/// Those that we may run on, which in a container are fewer than the machine has.
std::size_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

Job::Job(const LoadOptions& options, std::string scratch_folder,
         const support::Cancellation& cancellation)
    : options_(options),
      scratch_folder_(std::move(scratch_folder)),
      cancellation_(cancellation),
      threads_(options.threads != 0 ? options.threads : usable_cores()) {}

std::shared_ptr<SpillFile> Job::new_spill_file() const {
  // Each stream of a merge holds on to a region that it has read in part, and less memory makes
  // more streams.
  const std::size_t region =
      std::clamp(std::bit_floor(memory() / 2048), 16 * support::kKibibyte, support::kMebibyte);
  return std::make_shared<SpillFile>(scratch_folder_, region);
}

std::size_t Job::buffer_size() const noexcept {
  return spill_buffer_size(memory() / 16, 4 * threads_);
}

void Job::run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      for (std::size_t i = 0; !failed_ && (i = next++) < count;) task(i);
    } catch (...) {
      if (!failed_.exchange(true)) failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min(count, threads_)) helpers.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

void Job::start_phase(LoadProgress::Phase phase, std::uint64_t total) {
  {
    const std::lock_guard lock(progress_mutex_);
    progress_ = {.phase = phase, .statements = progress_.statements, .total = total};
  }
  advance(0);
}

void Job::advance(std::uint64_t done, std::uint64_t statements) {
  if (failed_) throw support::Cancelled();
  cancellation_.check();
  if (!options_.on_progress) return;
  const std::lock_guard lock(progress_mutex_);
  progress_.done += done;
  progress_.statements += statements;
  options_.on_progress(progress_);
}

}  // namespace pathfinder::loader
