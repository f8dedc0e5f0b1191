#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pathfinder::endpoint::http {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Deadline = std::chrono::time_point<Clock, Seconds>;

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) noexcept : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  /// Negative if the call that should have made it failed.
  [[nodiscard]] int get() const noexcept { return number_; }

 private:
  int number_;
};

/// One TCP connection. No call waits past its deadline. One thread reads and writes; any other may
/// call `unanswered_time`, `peer_has_closed` and `stop_reading`.
class Socket {
 public:
  Socket(Descriptor descriptor, std::string peer, bool on_loopback);

  /// The client's IP address.
  [[nodiscard]] const std::string& peer() const noexcept { return peer_; }
  /// Whether the client called a loopback address.
  [[nodiscard]] bool on_loopback() const noexcept { return on_loopback_; }

  /// The number of bytes read: 0 once the peer has closed, and empty at the deadline.
  std::optional<std::size_t> read_some(std::span<char> into, Deadline deadline);

  /// Sends what it can of `pieces`, in one system call and without a copy, and takes that off
  /// their fronts. False if the deadline came first. Throws Cancelled if the peer has gone.
  bool write_some(std::span<std::string_view> pieces, Deadline deadline);

  /// For how long we have sent nothing, the connection's wait in the kernel's queue included.
  [[nodiscard]] Seconds unanswered_time() const noexcept;
  [[nodiscard]] bool peer_has_closed() const noexcept;
  /// Makes `read_some` return 0 when it would wait.
  void stop_reading() noexcept;
  void stop_writing() noexcept;
  /// While this is on, closing makes the peer's read fail rather than end, even in a crash.
  void reset_on_close(bool on) noexcept;

 private:
  [[nodiscard]] bool wait_for(short events, Deadline deadline) const noexcept;

  Descriptor descriptor_;
  std::string peer_;
  bool on_loopback_;
};

/// Whether every address of `host` is a loopback address. Throws UsageError if it has none.
[[nodiscard]] bool is_loopback(const std::string& host);

/// Listens on every address of a host name, on one port.
class Listener {
 public:
  /// Port 0 takes any free one. Throws UsageError, which says what to do.
  Listener(const std::string& host, std::uint16_t port);

  [[nodiscard]] std::uint16_t port() const noexcept { return port_; }

  /// Waits for the next connection; empty after `close`. For one thread at a time.
  std::optional<Socket> accept();

  /// Refuses connections from now on. Thread-safe.
  void close() noexcept;

 private:
  std::vector<Descriptor> sockets_;
  std::uint16_t port_;
};

}  // namespace pathfinder::endpoint::http
