#pragma once

#include <pthread.h>

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <thread>

#include "endpoint/http/connection.hpp"
#include "endpoint/http/limits.hpp"
#include "endpoint/http/socket.hpp"

namespace pathfinder::endpoint::http {

/// Accepts connections and gives each a thread. Thread-safe.
///
/// The thread that accepts a connection also reads its requests, answers them and writes the
/// answers, while another takes over at the listener. So a request crosses no thread, and a client
/// that reads slowly blocks only its own query. One more thread looks for clients that have left.
class Transport {
 public:
  /// Reads one request and responds to it. If it throws, the connection is closed.
  using Handler = std::function<void(Connection&)>;

  /// `listener` outlives the transport.
  Transport(Listener& listener, const Limits& limits, Handler handler);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  ~Transport() { stop({}); }

  /// Closes the listener and the idle connections, and after `grace` aborts the others. Returns
  /// when every thread has ended. For one thread at a time.
  void stop(Seconds grace);

 private:
  using Lock = std::unique_lock<std::mutex>;

  /// Returns the system's error number. Needs the lock, as do the next two.
  int start_thread();
  /// Whether there is room for another connection, once an idle one is closed if need be.
  bool make_room();
  /// If no thread is left for the listener, frees those that wait on a silent surplus connection.
  void free_surplus_threads();

  void accept_and_serve();
  void serve(Socket socket);
  void watch_clients();

  Listener& listener_;
  const Limits limits_;
  const Handler handler_;
  std::mutex listener_mutex_;  ///< held by the thread whose turn it is to accept

  std::mutex mutex_;  ///< guards the members below
  std::condition_variable changed_;
  std::list<Connection> connections_;
  std::size_t threads_ = 0;
  std::optional<pthread_t> last_ended_;  ///< to be joined by the next to end, or by `stop`
  bool watcher_sleeps_ = false;
  bool stopping_ = false;

  std::thread watcher_;
};

}  // namespace pathfinder::endpoint::http
