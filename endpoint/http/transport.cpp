#include "endpoint/http/transport.hpp"

#include <algorithm>
#include <exception>
#include <system_error>
#include <utility>

namespace pathfinder::endpoint::http {
namespace {

/// The limits on the nesting of a query are set for this, whatever `ulimit -s` says.
constexpr std::size_t kStackSize = 8 * support::kMebibyte;
/// Threads beyond the limit on connections, which tell clients that the server is full.
constexpr std::size_t kSurplusThreads = 32;
/// Threads without a connection that are kept for the next ones.
constexpr std::size_t kSpareThreads = 4;
/// A connection that has been idle for less may have a request on its way.
constexpr Seconds kIdleBeforeEviction{1};
/// The same for a surplus connection, while it keeps others from being accepted.
constexpr Seconds kSurplusPatience{0.2};

}  // namespace

Transport::Transport(Listener& listener, const Limits& limits, Handler handler)
    : listener_(listener), limits_(limits), handler_(std::move(handler)) {
  watcher_ = std::thread([this] { watch_clients(); });
  Lock lock(mutex_);
  if (const int error = start_thread(); error != 0) {
    lock.unlock();
    stop({});
    throw std::system_error(error, std::generic_category(), "cannot start a thread");
  }
}

int Transport::start_thread() {
  const auto run = [](void* self) -> void* {
    static_cast<Transport*>(self)->accept_and_serve();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackSize);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, run, this);
  pthread_attr_destroy(&attributes);
  if (error == 0) ++threads_;
  return error;
}

void Transport::accept_and_serve() {
  Lock lock(mutex_);
  while (!stopping_ && threads_ <= connections_.size() + kSpareThreads) {
    lock.unlock();
    try {
      Lock turn(listener_mutex_);
      std::optional<Socket> socket = listener_.accept();
      turn.unlock();
      if (socket) serve(std::move(*socket));
    } catch (const std::bad_alloc&) {
      // The client sees its connection closed, and the others go on.
    }
    lock.lock();
  }
  const std::optional<pthread_t> previous = std::exchange(last_ended_, pthread_self());
  if (--threads_ == 0) changed_.notify_all();
  lock.unlock();
  if (previous) pthread_join(*previous, nullptr);
}

void Transport::serve(Socket socket) {
  Lock lock(mutex_);
  if (stopping_) return;
  const bool surplus = !make_room();
  const auto connection =
      connections_.emplace(connections_.end(), std::move(socket), limits_, surplus);
  // If no thread can be had, new connections wait in the kernel until one is free.
  if (threads_ == connections_.size() && threads_ < limits_.connections + kSurplusThreads) {
    start_thread();
  }
  free_surplus_threads();
  if (watcher_sleeps_) changed_.notify_all();
  lock.unlock();
  try {
    while (connection->await_request()) handler_(*connection);
  } catch (const std::exception&) {
    // The handler could not even say what went wrong; closing is all that is left.
  }
  lock.lock();
  connections_.erase(connection);
}

bool Transport::make_room() {
  if (connections_.size() < limits_.connections) return true;
  std::size_t regular = 0;
  Connection* idlest = nullptr;
  Deadline earliest = Clock::now() - kIdleBeforeEviction;
  for (Connection& connection : connections_) {
    if (connection.is_surplus()) continue;
    ++regular;
    if (const auto since = connection.idle_since(); since && *since < earliest) {
      earliest = *since;
      idlest = &connection;
    }
  }
  if (regular < limits_.connections) return true;
  if (idlest != nullptr) idlest->close_when_idle();
  return idlest != nullptr;
}

void Transport::free_surplus_threads() {
  if (threads_ > connections_.size()) return;
  for (Connection& connection : connections_) {
    if (connection.is_surplus()) connection.stop_waiting_after(kSurplusPatience);
  }
}

// Looking now and then costs a short request nothing, unlike registering each with epoll.
void Transport::watch_clients() {
  Lock lock(mutex_);
  const auto done = [this] { return stopping_ && threads_ == 0; };
  while (!done()) {
    watcher_sleeps_ = true;
    changed_.wait(lock, [&] { return done() || !connections_.empty(); });
    watcher_sleeps_ = false;
    changed_.wait_for(lock, kPollInterval, done);
    for (Connection& connection : connections_) connection.check_client();
    free_surplus_threads();
  }
}

void Transport::stop(Seconds grace) {
  if (!watcher_.joinable()) return;
  Lock lock(mutex_);
  stopping_ = true;
  changed_.notify_all();
  listener_.close();
  const auto all_ended = [this] { return threads_ == 0; };
  for (Connection& connection : connections_) connection.close_when_idle();
  changed_.wait_for(lock, std::min<Seconds>(grace, std::chrono::years(1)), all_ended);
  for (Connection& connection : connections_) connection.abort();
  changed_.wait(lock, all_ended);
  lock.unlock();
  if (last_ended_) pthread_join(*last_ended_, nullptr);
  watcher_.join();
}

}  // namespace pathfinder::endpoint::http
