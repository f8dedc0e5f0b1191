#include "endpoint/http/connection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <iterator>
#include <utility>
#include <vector>

#include "support/spelling.hpp"

namespace pathfinder::endpoint::http {
namespace {

/// The patience for a client that is only to be told why it is refused.
constexpr Seconds kShortWait{2};

void append_field(std::string_view name, std::string_view value, std::string& out) {
  out.append(name).append(": ").append(value).append("\r\n");
}

void append_date(std::string& out) {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  std::array<char, 64> text{};
  std::strftime(text.data(), text.size(), "%a, %d %b %Y %H:%M:%S GMT", &parts);
  append_field("Date", text.data(), out);
}

}  // namespace

Connection::Watch::Watch(Connection& connection, support::Cancellation& cancellation)
    : connection_(connection) {
  const std::lock_guard lock(connection.mutex_);
  outer_ = std::exchange(connection.watched_, &cancellation);
  if (connection.aborted_) cancellation.cancel();
}

Connection::Watch::~Watch() {
  const std::lock_guard lock(connection_.mutex_);
  connection_.watched_ = outer_;
  if (connection_.aborted_ && outer_ != nullptr) outer_->cancel();
}

Connection::Connection(Socket socket, const Limits& limits, bool surplus)
    : socket_(std::move(socket)), limits_(limits), surplus_(surplus), reader_(socket_, limits) {}

bool Connection::await_request() {
  if (!response_.finished) return false;
  if (!response_.keeps_alive) {
    if (!reader_.is_done()) discard_rest_of_request();
    return false;
  }
  request_ = {};
  response_ = {};
  const Deadline now = Clock::now();
  {
    const std::lock_guard lock(mutex_);
    if (closing_) return false;
    idle_since_ = now;
  }
  const Seconds patience = surplus_ ? kShortWait : limits_.idle_time;
  if (!reader_.await(now + patience)) return false;
  head_deadline_ = Clock::now() + patience;
  return true;
}

// Closing a socket that has unread bytes resets the connection, and a client that is still sending
// would never see the response.
void Connection::discard_rest_of_request() {
  socket_.stop_writing();
  std::vector<char> bytes(64 * support::kKibibyte);
  const Deadline deadline = Clock::now() + kShortWait;
  while (Clock::now() < deadline && socket_.read_some(bytes, deadline).value_or(0) > 0) {
  }
}

const Request& Connection::read_head() {
  request_ = reader_.read_head(head_deadline_);
  const std::lock_guard lock(mutex_);
  idle_since_.reset();
  return request_;
}

std::string Connection::read_body(support::Reservation& reservation) {
  reader_.require_body_fits();
  if (!reader_.is_done() && !reader_.is_http_1_0() &&
      support::same_ignoring_case(request_.field("Expect").value_or(""), "100-continue")) {
    write({"HTTP/1.1 100 Continue\r\n\r\n"}, {});
  }
  return reader_.read_body(reservation);
}

void Connection::add_field(std::string name, std::string value) {
  response_.fields.emplace_back(std::move(name), std::move(value));
}

std::string Connection::begin_response(const ResponseHead& head,
                                       std::optional<std::size_t> length) {
  const bool old_client = reader_.is_http_1_0();
  response_.status = head.status;
  response_.keeps_alive =
      reader_.keeps_alive() && !closing_ && !surplus_ && (length || !old_client);

  std::string text =
      fmt::format("HTTP/1.1 {} {}\r\n", static_cast<int>(head.status), reason_phrase(head.status));
  append_date(text);
  for (const auto& [name, value] : head.fields) append_field(name, value, text);
  for (const auto& [name, value] : response_.fields) append_field(name, value, text);
  if (length && has_body(head.status)) {
    append_field("Content-Length", std::to_string(*length), text);
  } else if (!length && !old_client) {
    append_field("Transfer-Encoding", "chunked", text);
  }
  if (!response_.keeps_alive || old_client) {
    append_field("Connection", response_.keeps_alive ? "keep-alive" : "close", text);
  }
  return text.append("\r\n");
}

void Connection::send(const ResponseHead& head, std::string_view body, const OnStall& on_stall) {
  const std::string text = begin_response(head, body.size());
  if (request_.method == "HEAD") body = {};
  write({text, body}, on_stall);
  response_.body_bytes = body.size();
  response_.finished = true;
}

void Connection::send_piece(const ResponseHead& head, std::string_view piece, bool last,
                            const OnStall& on_stall) {
  const std::string text = response_.status ? "" : begin_response(head, std::nullopt);
  if (request_.method == "HEAD") {
    write({text}, on_stall);
    response_.finished = true;
    return;
  }
  if (reader_.is_http_1_0()) {
    // Without chunks, an orderly close is the end of the body, so a failure has to be a reset.
    if (!text.empty()) socket_.reset_on_close(true);
    write({text, piece}, on_stall);
    if (last) socket_.reset_on_close(false);
  } else {
    const std::string size = piece.empty() ? "" : fmt::format("{:x}\r\n", piece.size());
    write({text, size, piece, piece.empty() ? "" : "\r\n", last ? "0\r\n\r\n" : ""}, on_stall);
  }
  response_.body_bytes += piece.size();
  response_.finished = last;
}

void Connection::write(std::initializer_list<std::string_view> pieces, const OnStall& on_stall) {
  std::vector<std::string_view> left(pieces);
  Deadline progress = Clock::now();
  Deadline next_look = progress + kPollInterval;
  while (std::any_of(left.begin(), left.end(), [](auto piece) { return !piece.empty(); })) {
    if (Clock::now() >= next_look) {
      if (aborted_ || Clock::now() - progress >= limits_.idle_time) throw support::Cancelled();
      if (on_stall) on_stall();
      next_look = Clock::now() + kPollInterval;
    }
    if (socket_.write_some(left, next_look)) progress = Clock::now();
  }
}

void Connection::check_client() {
  const std::lock_guard lock(mutex_);
  if (watched_ != nullptr && socket_.peer_has_closed()) watched_->cancel();
}

std::optional<Deadline> Connection::idle_since() const {
  const std::lock_guard lock(mutex_);
  return closing_ ? std::nullopt : idle_since_;
}

void Connection::close_when_idle() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  if (!idle_since_) return;
  // A request that is just coming in must be told to try again, not taken for one that was dropped.
  aborted_ = true;
  socket_.stop_reading();
}

void Connection::stop_waiting_after(Seconds patience) {
  if (aborted_ || (Clock::now() - accepted_ < patience && socket_.unanswered_time() < patience)) {
    return;
  }
  aborted_ = true;
  socket_.stop_reading();
}

void Connection::abort() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  aborted_ = true;
  socket_.stop_reading();
  if (watched_ != nullptr) watched_->cancel();
}

}  // namespace pathfinder::endpoint::http
