#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "endpoint/http/limits.hpp"
#include "endpoint/http/message.hpp"
#include "endpoint/http/socket.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::endpoint::http {

/// Reads one request after another from a socket, with Beast's parser.
///
/// Reading throws Refusal for a request that is malformed, too large or too slow, and Cancelled if
/// the client leaves. No further request can be read after that.
class RequestReader {
 public:
  /// Both outlive the reader.
  RequestReader(Socket& socket, const Limits& limits);
  ~RequestReader();

  /// Waits for the first byte of the next request. False if none comes.
  bool await(Deadline deadline);
  Request read_head(Deadline deadline);

  /// Throws if the head has announced a body past the limit.
  void require_body_fits() const;
  /// `reservation` grows with a body that is more than small; that may throw LimitError.
  std::string read_body(support::Reservation& reservation);

  /// Whether the current request has been read to its end.
  [[nodiscard]] bool is_done() const noexcept;
  [[nodiscard]] bool is_http_1_0() const noexcept;
  /// Whether the request has been read to its end and the client wants to send another.
  [[nodiscard]] bool keeps_alive() const noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// As in "Not Found".
[[nodiscard]] std::string_view reason_phrase(Status status);

}  // namespace pathfinder::endpoint::http
