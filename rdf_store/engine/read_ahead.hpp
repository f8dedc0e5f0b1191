#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "rdf_store/engine/block_cache.hpp"

namespace pathfinder::rdf_store {

/// Threads that read records into the caches, several at once. Thread-safe.
///
/// A disk serves many reads in little more than the time of one, so while seeks wait for it there
/// are more of these threads than cores. Each is started when first needed.
class ReadAhead {
 public:
  /// While nothing waits for the disk, a call uses at most `cores` threads, its own included.
  ReadAhead(const BlockCache& blocks, std::size_t cores) : blocks_(blocks), cores_(cores) {}
  ~ReadAhead();

  /// Calls `read` with each number below `count`, on this thread and any that are free. What `read`
  /// throws is dropped: whoever needs that record meets the failure again.
  void run(std::size_t count, const std::function<void(std::size_t)>& read);

 private:
  struct Job {
    const std::function<void(std::size_t)>& read;
    const std::size_t count;
    std::atomic<std::size_t> next{0};
    std::size_t seats = 0;    ///< for helpers that have not joined yet
    std::size_t helpers = 0;  ///< at work on it

    void work() noexcept;
  };

  void offer(Job& job);
  void help();

  const BlockCache& blocks_;
  const std::size_t cores_;

  std::mutex mutex_;  ///< guards what follows, and the counts of helpers in each job
  std::condition_variable offered_;
  std::condition_variable left_;
  std::vector<Job*> open_;  ///< those with seats
  bool is_closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace pathfinder::rdf_store
