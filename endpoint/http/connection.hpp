#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "endpoint/http/limits.hpp"
#include "endpoint/http/message.hpp"
#include "endpoint/http/request_reader.hpp"
#include "endpoint/http/socket.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::endpoint::http {

/// The requests of one client and the responses to them.
///
/// One thread serves a connection, and blocks on it. Every call that reads or writes throws
/// Cancelled if the client has left. A response that is begun and not finished ends the connection
/// in a way that no client takes for the end of the body.
class Connection {
 public:
  /// Called every kPollInterval while the client holds up a write. It may throw.
  using OnStall = std::function<void()>;

  /// While this lives, `cancellation` is cancelled if the client leaves or the server stops.
  class Watch {
   public:
    Watch(Connection& connection, support::Cancellation& cancellation);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

   private:
    Connection& connection_;
    support::Cancellation* outer_;
  };

  /// `limits` outlives the connection. A surplus connection is past the limit on their number, and
  /// gets one request, to be told so.
  Connection(Socket socket, const Limits& limits, bool surplus);

  [[nodiscard]] const Socket& socket() const noexcept { return socket_; }
  [[nodiscard]] bool is_surplus() const noexcept { return surplus_; }

  /// Waits for the next request. When there will be none, winds up and returns false.
  bool await_request();
  /// Throws as RequestReader does.
  const Request& read_head();
  /// The current request; empty until its head has been read.
  [[nodiscard]] const Request& request() const noexcept { return request_; }
  /// Answers `Expect: 100-continue` first. Throws as RequestReader does.
  std::string read_body(support::Reservation& reservation);

  /// Adds a field to whatever response the current request gets.
  void add_field(std::string name, std::string value);
  /// Sends a whole response in one write. Here and below, the response to HEAD has no body.
  void send(const ResponseHead& head, std::string_view body = {}, const OnStall& on_stall = {});
  /// Sends the next piece of a body of unknown length, with `head` before the first piece.
  void send_piece(const ResponseHead& head, std::string_view piece, bool last,
                  const OnStall& on_stall);

  /// The status of the response, once it has begun.
  [[nodiscard]] std::optional<Status> status() const noexcept { return response_.status; }
  [[nodiscard]] bool is_finished() const noexcept { return response_.finished; }
  [[nodiscard]] std::uint64_t body_bytes_sent() const noexcept { return response_.body_bytes; }

  // Any thread may call the rest.

  /// Cancels what is watched if the client has left.
  void check_client();
  /// Since when it has been waiting for the head of a request, if it is.
  [[nodiscard]] std::optional<Deadline> idle_since() const;
  /// Ends the connection now if it is idle, and else after the current response.
  void close_when_idle();
  /// Waits for nothing more from a client that has had `patience` to send it. What has come is
  /// still read and answered.
  void stop_waiting_after(Seconds patience);
  /// Cancels what is watched, and ends every wait.
  void abort();
  [[nodiscard]] bool is_aborted() const noexcept { return aborted_; }

 private:
  struct Response {
    Fields fields;
    std::optional<Status> status;
    bool keeps_alive = false;
    bool finished = false;
    std::uint64_t body_bytes = 0;
  };

  /// The text of a head; `length` is empty for a body that is streamed.
  std::string begin_response(const ResponseHead& head, std::optional<std::size_t> length);
  void write(std::initializer_list<std::string_view> pieces, const OnStall& on_stall);
  void discard_rest_of_request();

  Socket socket_;
  const Limits& limits_;
  const bool surplus_;
  const Deadline accepted_ = Clock::now();
  RequestReader reader_;
  Request request_;
  Response response_{.keeps_alive = true, .finished = true};
  Deadline head_deadline_;

  std::atomic<bool> closing_{false};
  std::atomic<bool> aborted_{false};
  mutable std::mutex mutex_;  ///< guards the members below
  std::optional<Deadline> idle_since_;
  support::Cancellation* watched_ = nullptr;
};

}  // namespace pathfinder::endpoint::http
