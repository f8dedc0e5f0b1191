#include "endpoint/scheduler.hpp"

#include <algorithm>
#include <ctime>
#include <limits>
#include <thread>
#include <utility>

#include "endpoint/failure.hpp"
#include "endpoint/http/body_writer.hpp"
#include "endpoint/warning_fields.hpp"

namespace pathfinder::endpoint {
namespace {

using http::Seconds;

/// One part in this many of the memory is kept from the workers.
constexpr std::size_t kReservedPart = 8;
constexpr std::size_t kExpressSeatsPerWorker = 4;
constexpr Seconds kExpressTime{0.2};
constexpr std::size_t kExpressAnswerSize = support::kMebibyte;
/// A try that has had less processor time than this was held up, and says nothing of the query.
constexpr Seconds kFairTry{0.005};
constexpr int kExpressTries = 3;

std::size_t workers_for(const Capacity& capacity) {
  if (capacity.workers > 0) return capacity.workers;
  return std::max(4U, 2 * std::thread::hardware_concurrency());
}

Seconds processor_time_of_thread() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

http::ResponseHead head_of(const Reply& reply) {
  http::ResponseHead head = reply.head;
  if (!reply.content_type.empty()) head.fields.emplace_back("Content-Type", reply.content_type);
  for (auto& field : warning_fields(reply.warnings)) head.fields.push_back(std::move(field));
  return head;
}

/// Runs `work`, and sends its answer as it comes. `seat`, if any, is lent while the client stalls.
void stream(http::Connection& connection, Lane::Seat* seat, const Allowance& allowance,
            const Scheduler::Read& work) {
  const auto on_stall = [&] {
    allowance.cancellation.check();
    if (seat != nullptr) seat->step_aside();
  };
  std::optional<http::BodyWriter> body;
  bool last = false;
  Reply reply{.warnings = support::Warnings(),
              .output = support::Output([&](std::string_view piece) {
                if (!body) body.emplace(connection, head_of(reply), on_stall);
                last ? body->finish(piece) : body->write(piece);
                if (seat != nullptr) seat->resume();
              })};
  work(allowance, reply);
  last = true;
  reply.output.flush();
  if (connection.is_finished()) return;
  if (!body) body.emplace(connection, head_of(reply), on_stall);
  body->finish({});
}

struct WholeAnswer {
  http::ResponseHead head;
  std::string bytes;
};

/// Empty if the work needs more time, memory or room than the express lane has.
std::optional<WholeAnswer> try_briefly(http::Connection& connection, Seconds time,
                                       support::MemoryBudget& budget, const Scheduler::Read& work) {
  support::Cancellation cancellation(time);
  const http::Connection::Watch watch(connection, cancellation);
  std::string bytes;
  Reply reply{.warnings = support::Warnings(),
              .output = support::Output([&](std::string_view piece) {
                if (bytes.size() + piece.size() > kExpressAnswerSize) throw support::Cancelled();
                bytes += piece;
              })};
  try {
    work({cancellation, budget}, reply);
    reply.output.flush();
  } catch (const support::LimitError&) {
    return std::nullopt;
  } catch (const support::Cancelled&) {
    return std::nullopt;
  }
  return WholeAnswer{head_of(reply), std::move(bytes)};
}

}  // namespace

Scheduler::Scheduler(const Capacity& capacity)
    : memory_(capacity.memory),
      workers_memory_(capacity.memory - capacity.memory / kReservedPart, &memory_),
      workers_(workers_for(capacity), capacity.queue),
      // The limit on connections bounds this queue, which moves quickly.
      express_(kExpressSeatsPerWorker * workers_for(capacity), std::numeric_limits<int>::max()),
      writer_(1, capacity.queue) {}

void Scheduler::read(http::Connection& connection, TimeLimit limit, const Read& work) {
  const http::Deadline start = http::Clock::now();
  support::Cancellation cancellation(limit);
  const http::Connection::Watch watch(connection, cancellation);
  std::optional<Lane::Seat> seat = workers_.try_enter();
  if (!seat) {
    if (run_express(connection, cancellation, work)) return;
    return run_as_worker(connection, workers_.enter(cancellation), cancellation, work);
  }
  try {
    run_as_worker(connection, std::move(*seat), cancellation, work);
  } catch (const support::LimitError& error) {
    // A query that runs out of memory at once may be a small one beside a greedy one.
    const bool may_be_small = error.resource() == support::LimitError::Resource::kMemory &&
                              !connection.status() && http::Clock::now() < start + kExpressTime;
    if (!may_be_small || !run_express(connection, cancellation, work)) throw;
  }
}

void Scheduler::run_as_worker(http::Connection& connection, Lane::Seat seat,
                              const support::Cancellation& cancellation, const Read& work) {
  stream(connection, &seat, {cancellation, workers_memory_}, work);
}

bool Scheduler::run_express(http::Connection& connection, const support::Cancellation& cancellation,
                            const Read& work) {
  for (int tries = 0; tries < kExpressTries; ++tries) {
    std::optional<Lane::Seat> seat = express_.enter(cancellation);
    const Seconds time = std::min(kExpressTime, cancellation.time_left().value_or(kExpressTime));
    support::MemoryBudget budget(memory_.limit() / kReservedPart / 2, &memory_);
    const Seconds before = processor_time_of_thread();
    const std::optional<WholeAnswer> answer = try_briefly(connection, time, budget, work);
    seat.reset();
    if (answer) {
      http::BodyWriter(connection, answer->head).finish(answer->bytes);
      return true;
    }
    connection.check_client();
    cancellation.check();
    if (processor_time_of_thread() - before >= kFairTry) break;
  }
  return false;
}

void Scheduler::write(http::Connection& connection, TimeLimit limit, const Write& work) {
  support::Cancellation cancellation(limit);
  const http::Connection::Watch watch(connection, cancellation);
  const Lane::Seat seat = writer_.enter(cancellation);
  work({cancellation, workers_memory_});
}

void Scheduler::write_and_reply(http::Connection& connection, TimeLimit limit,
                                const WriteWithReply& work) {
  support::Cancellation cancellation(limit);
  const http::Connection::Watch watch(connection, cancellation);
  const Allowance allowance{cancellation, workers_memory_};
  std::optional<Lane::Seat> seat = writer_.enter(cancellation);
  const Read reply = work(allowance);
  seat.reset();
  try {
    stream(connection, nullptr, allowance, reply);
  } catch (const support::Error&) {
    // The client must not take this for a write that can be tried again.
    const http::Refusal failure = current_failure(connection);
    throw http::Refusal(
        failure.head().status,
        std::string("the changes are made, but their rows cannot be sent: ") + failure.what());
  }
}

}  // namespace pathfinder::endpoint
