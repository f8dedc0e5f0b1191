#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "endpoint/http/connection.hpp"
#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint::http {

/// Sends a response whose length is not known beforehand, in gzip if the request asks for it.
///
/// Nothing is sent until the first piece, so an error before that can still have its own response.
/// A body that is all in the last piece goes out in one write, with a Content-Length.
class BodyWriter {
 public:
  /// `connection` outlives the writer.
  BodyWriter(Connection& connection, ResponseHead head, Connection::OnStall on_stall = {});
  ~BodyWriter();

  /// Whether the response to `request` is in gzip.
  [[nodiscard]] static bool compresses(const Request& request);

  /// Sends `piece` now. Throws Cancelled if the client has left, or wanted only the head.
  void write(std::string_view piece);
  void finish(std::string_view last_piece);

 private:
  class Gzip;

  /// The bytes to send for `piece`, valid until the next call.
  std::string_view encode(std::string_view piece, bool last);

  Connection& connection_;
  ResponseHead head_;
  Connection::OnStall on_stall_;
  std::unique_ptr<Gzip> gzip_;
};

}  // namespace pathfinder::endpoint::http
