#pragma once

#include <functional>
#include <optional>
#include <string>

#include "endpoint/http/connection.hpp"
#include "endpoint/lane.hpp"
#include "endpoint/settings.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/output.hpp"
#include "support/warnings.hpp"

namespace pathfinder::endpoint {

using TimeLimit = std::optional<support::Cancellation::Seconds>;

/// What a piece of work may use. The cancellation covers the time limit and the client's leaving.
struct Allowance {
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
};

/// Where a read puts its answer. What is above `output` counts as it is at the first write.
struct Reply {
  http::ResponseHead head;
  std::string content_type;
  support::Warnings warnings;
  support::Output output;
};

/// Decides when work runs, and with how much memory. The work runs on the caller's thread.
/// Thread-safe.
///
/// A read takes a worker if one is free. If none is, it gets a brief try in the express lane, with
/// memory that the workers cannot take, and joins the queue only if that was not enough. So
/// look-ups get through however many long queries there are, and nobody has to guess which is
/// which.
class Scheduler {
 public:
  /// May be run more than once, so it must change nothing.
  using Read = std::function<void(const Allowance&, Reply&)>;
  using Write = std::function<void(const Allowance&)>;
  /// Returns what makes its reply, which is run once.
  using WriteWithReply = std::function<Read(const Allowance&)>;

  explicit Scheduler(const Capacity& capacity);

  /// Runs `work` and sends its answer. Throws what that throws, or a Refusal with 503.
  void read(http::Connection& connection, TimeLimit limit, const Read& work);
  /// Runs `work` after the writes that came before it. Sends nothing, and throws as `read` does.
  void write(http::Connection& connection, TimeLimit limit, const Write& work);

  /// Like `write`, and then sends the reply. The next write does not wait for a slow reader of it.
  void write_and_reply(http::Connection& connection, TimeLimit limit, const WriteWithReply& work);

  /// For what a request holds besides its work, such as its body.
  [[nodiscard]] support::MemoryBudget& budget() noexcept { return workers_memory_; }

  [[nodiscard]] const support::MemoryBudget& memory() const noexcept { return memory_; }
  [[nodiscard]] const Lane& workers() const noexcept { return workers_; }
  [[nodiscard]] const Lane& writer() const noexcept { return writer_; }

 private:
  void run_as_worker(http::Connection& connection, Lane::Seat seat,
                     const support::Cancellation& cancellation, const Read& work);
  /// Whether the work was short enough, and has been answered.
  bool run_express(http::Connection& connection, const support::Cancellation& cancellation,
                   const Read& work);

  support::MemoryBudget memory_;
  support::MemoryBudget workers_memory_;
  Lane workers_;
  Lane express_;
  Lane writer_;
};

}  // namespace pathfinder::endpoint
