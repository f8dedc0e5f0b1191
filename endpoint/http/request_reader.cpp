#include "endpoint/http/request_reader.hpp"

#include <fmt/core.h>

// Beast 1.81 wrongly asserts that five bytes are at hand when an empty chunked body comes in
// pieces.
#define BOOST_DISABLE_ASSERTS
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <iterator>
#include <limits>
#include <optional>
#include <stdexcept>

#include "endpoint/http/text.hpp"
#include "support/spelling.hpp"

namespace pathfinder::endpoint::http {
namespace {

namespace beast = boost::beast;
using Parser = beast::http::request_parser<beast::http::string_body>;

constexpr std::ptrdiff_t kMaxFields = 200;
constexpr std::size_t kHeadReadSize = 8 * support::kKibibyte;
constexpr std::size_t kBodyReadSize = 64 * support::kKibibyte;
/// Smaller bodies are not charged, so that look-ups get in while the memory is taken.
constexpr std::size_t kFreeBodySize = 16 * support::kKibibyte;
/// A body must come at least this fast, on average, once the idle time has passed.
constexpr double kSlowestBytesPerSecond = 1024;

Refusal malformed(std::string_view reason) {
  return {Status::kBadRequest, fmt::format("the request is not valid HTTP/1.1: {}", reason)};
}

/// Sets the path and the query, and the host if the target is a whole URL.
void read_target(std::string_view target, Request& request) {
  std::string_view path = take_until(target, "?");
  if (!path.starts_with('/') && path.find("://") != std::string_view::npos) {
    take_until(path, "://");
    request.host = path.substr(0, path.find('/'));
    path = path.size() > request.host.size() ? path.substr(request.host.size()) : "/";
  }
  request.path = path;
  request.query = target;
}

/// A body of unknown length grows by a copy, and is in memory twice for a moment.
void make_room(std::string& body, std::size_t more, support::Reservation& reservation) {
  if (body.size() <= kFreeBodySize || body.size() + more <= body.capacity()) return;
  reservation.resize(2 * body.size());
  // The allocator would keep each outgrown buffer of a few mebibytes, outside any budget. One this
  // large is mapped, costs nothing until it is written, and is given back whole.
  constexpr std::size_t kMapped = 64 * support::kMebibyte;
  const std::size_t doubled = 2 * (body.size() + more);
  body.reserve(doubled > support::kMebibyte ? std::max(doubled, kMapped) : doubled);
}

Request request_of(const Parser& parser) {
  const auto& head = parser.get();
  if (std::distance(head.begin(), head.end()) > kMaxFields) {
    throw Refusal(Status::kFieldsTooLarge,
                  fmt::format("the request has more than {} header fields", kMaxFields));
  }
  Request request{.method = head.method_string()};
  for (const auto& field : head) request.fields.emplace_back(field.name_string(), field.value());
  const std::optional<std::string> host = request.field("Host");
  if (!host && head.version() != 10) throw malformed("it has no Host field");
  request.host = host.value_or("");
  read_target(head.target(), request);
  // Beast takes a body in an unknown coding for no body, and its bytes for the next request.
  const std::optional<std::string> coding = request.field("Transfer-Encoding");
  if (coding && !support::same_ignoring_case(*coding, "chunked")) {
    throw Refusal(Status::kNotImplemented, "the only Transfer-Encoding known here is chunked");
  }
  return request;
}

}  // namespace

struct RequestReader::State {
  Socket& socket;
  const Limits& limits;
  beast::flat_buffer buffer;  ///< read and not yet parsed, maybe into the next request
  std::optional<Parser> parser;
  bool accepted = false;  ///< the head has passed every check

  /// The number of bytes added to the buffer, as for Socket::read_some.
  std::optional<std::size_t> fill(std::size_t size, Deadline deadline) {
    const auto space = buffer.prepare(size);
    const auto count = socket.read_some({static_cast<char*>(space.data()), size}, deadline);
    buffer.commit(count.value_or(0));
    return count;
  }

  /// Parses what is buffered, and reads more if that is not enough. Returns the bytes consumed.
  std::size_t advance(std::size_t read_size, Deadline deadline) {
    beast::error_code error = beast::http::error::need_more;
    std::size_t consumed = 0;
    try {
      if (buffer.size() > 0) consumed = parser->put(buffer.data(), error);
    } catch (const std::length_error&) {
      throw Refusal(Status::kFieldsTooLarge, "a header field is over the limit of 64 KiB");
    }
    buffer.consume(consumed);
    if (!error) return consumed;
    if (error == beast::http::error::header_limit) throw head_too_large();
    if (error != beast::http::error::need_more) throw malformed(error.message());
    // Beast sets no limit to the header of a chunk or to the trailer.
    if (buffer.size() > limits.head_size) throw head_too_large();
    // Chunk extensions can keep a socket busy for ever while the body does not grow.
    const auto count = Clock::now() < deadline ? fill(read_size, deadline) : std::nullopt;
    if (!count) throw Refusal(Status::kRequestTimeout, "the request came too slowly");
    if (*count == 0) throw support::Cancelled();
    return consumed;
  }

  [[nodiscard]] Refusal head_too_large() const {
    return {parser->get().target().empty() ? Status::kUriTooLong : Status::kFieldsTooLarge,
            fmt::format("the URL and the header fields are over the limit of {}; send a long query "
                        "by POST",
                        support::format_byte_size(limits.head_size))};
  }

  void require_fits(std::uint64_t body_size) const {
    if (body_size <= limits.body_size) return;
    throw Refusal(Status::kContentTooLarge,
                  fmt::format("the request's body is over the limit of {}; send it in parts or "
                              "raise --max-body",
                              support::format_byte_size(limits.body_size)));
  }
};

RequestReader::RequestReader(Socket& socket, const Limits& limits)
    : state_(new State{socket, limits}) {}

RequestReader::~RequestReader() = default;

bool RequestReader::await(Deadline deadline) {
  beast::flat_buffer& buffer = state_->buffer;
  state_->accepted = false;
  state_->parser.reset();
  if (buffer.capacity() > 2 * kHeadReadSize) buffer.shrink_to_fit();
  // Some clients send an empty line after a body.
  for (std::size_t skipped = 0; skipped < kHeadReadSize; ++skipped) {
    if (buffer.size() == 0 && state_->fill(kHeadReadSize, deadline).value_or(0) == 0) return false;
    const char first = *static_cast<const char*>(buffer.data().data());
    if (first != '\r' && first != '\n') break;
    buffer.consume(1);
  }
  return true;
}

Request RequestReader::read_head(Deadline deadline) {
  Parser& parser = state_->parser.emplace();
  parser.header_limit(static_cast<std::uint32_t>(state_->limits.head_size));
  // The limit on the body is applied later, so that a request is known by its head first.
  parser.body_limit(std::numeric_limits<std::uint64_t>::max());
  // Beast counts its limit anew whenever it has consumed a part of the head.
  for (std::size_t size = 0; !parser.is_header_done();) {
    size += state_->advance(kHeadReadSize, deadline);
    if (size > state_->limits.head_size) throw state_->head_too_large();
  }
  Request request = request_of(parser);
  state_->accepted = true;
  return request;
}

void RequestReader::require_body_fits() const {
  state_->require_fits(state_->parser->content_length().value_or(0));
}

std::string RequestReader::read_body(support::Reservation& reservation) {
  require_body_fits();
  Parser& parser = *state_->parser;
  std::string& body = parser.get().body();
  const Deadline start = Clock::now();
  while (!parser.is_done()) {
    const Deadline earned = start + Seconds(body.size() / kSlowestBytesPerSecond);
    const Deadline deadline = std::min<Deadline>(earned, Clock::now()) + state_->limits.idle_time;
    if (parser.chunked()) make_room(body, state_->buffer.size(), reservation);
    state_->advance(body.empty() ? kHeadReadSize : kBodyReadSize, deadline);
    state_->require_fits(body.size());
    if (body.size() > kFreeBodySize) reservation.resize(body.size());
  }
  return std::move(body);
}

bool RequestReader::is_done() const noexcept {
  return state_->accepted && state_->parser->is_done();
}

bool RequestReader::is_http_1_0() const noexcept {
  return state_->accepted && state_->parser->get().version() == 10;
}

bool RequestReader::keeps_alive() const noexcept {
  return is_done() && state_->parser->keep_alive();
}

std::string_view reason_phrase(Status status) {
  return beast::http::obsolete_reason(beast::http::int_to_status(static_cast<unsigned>(status)));
}

}  // namespace pathfinder::endpoint::http
