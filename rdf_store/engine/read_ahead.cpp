#include "rdf_store/engine/read_ahead.hpp"

#include <system_error>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kMostHelpers = 24;
/// From memory, fewer reads than this take no longer than waking a thread does.
constexpr std::size_t kQuickReadsPerThread = 6;

}  // namespace

ReadAhead::~ReadAhead() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  offered_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ReadAhead::Job::work() noexcept {
  for (std::size_t i = 0; (i = next++) < count;) {
    try {
      read(i);
    } catch (const std::exception&) {
      next = count;
    }
  }
}

void ReadAhead::run(std::size_t count, const std::function<void(std::size_t)>& read) {
  const std::size_t threads =
      blocks_.waits_for_disk() ? count : std::min(cores_, count / kQuickReadsPerThread);
  Job job{.read = read, .count = count};
  if (threads <= 1) return job.work();

  job.seats = std::min(threads - 1, kMostHelpers);
  offer(job);
  job.work();
  std::unique_lock lock(mutex_);
  std::erase(open_, &job);
  left_.wait(lock, [&job] { return job.helpers == 0; });
}

void ReadAhead::offer(Job& job) {
  const std::size_t seats = job.seats;
  {
    const std::lock_guard lock(mutex_);
    try {
      while (threads_.size() < seats) threads_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {
      // No more threads are to be had, and fewer will do.
    }
    open_.push_back(&job);
  }
  for (std::size_t i = 0; i < seats; ++i) offered_.notify_one();
}

void ReadAhead::help() {
  std::unique_lock lock(mutex_);
  while (true) {
    offered_.wait(lock, [this] { return is_closing_ || !open_.empty(); });
    if (is_closing_) return;
    Job& job = *open_.front();
    if (--job.seats == 0) open_.erase(open_.begin());
    ++job.helpers;
    lock.unlock();
    job.work();
    lock.lock();
    if (--job.helpers == 0) left_.notify_all();
  }
}

}  // namespace pathfinder::rdf_store
