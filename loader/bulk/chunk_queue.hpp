#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "loader/read/fault.hpp"

namespace pathfinder::loader {

/// What came of a chunk besides its statements. It waits for the chunk's turn, when the number of
/// its first line is known and no earlier error can turn up.
struct ChunkOutcome {
  /// Throws the last fault, as one of `document`, or else the failure.
  void throw_any_error(std::string_view document, std::size_t lines_before);

  std::size_t lines = 0;
  std::size_t bad_lines = 0;        ///< that were skipped
  std::vector<Fault> first_faults;  ///< of those
  std::optional<Fault> last_fault;  ///< that stopped the parser
  std::exception_ptr failure;
};

/// Shares the chunks of one text among threads, which parse them at the same time and finish them
/// in their order.
class ChunkQueue {
 public:
  /// Sets the next chunk, or clears it and returns false. One thread at a time calls it.
  using Source = std::function<bool(std::string&)>;

  explicit ChunkQueue(Source source) : source_(std::move(source)) {}

  /// Each thread calls it once. It returns when no chunk is left or another thread's `finish` has
  /// thrown. What the source or `parse` throws goes to `finish`, as the outcome's failure.
  void work(const std::function<void(std::string_view, ChunkOutcome&)>& parse,
            const std::function<void(ChunkOutcome&)>& finish);

 private:
  std::mutex reading_;  // guards the next three
  Source source_;
  std::size_t tickets_ = 0;
  bool ended_ = false;

  std::mutex finishing_;  // guards the rest
  std::condition_variable turn_changed_;
  std::size_t turn_ = 0;
  bool broken_ = false;
};

}  // namespace pathfinder::loader
