#include "endpoint/http/body_writer.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>

#include "endpoint/http/negotiation.hpp"

namespace pathfinder::endpoint::http {

class BodyWriter::Gzip {
 public:
  /// zlib clears its tables first, and for a short body small ones do as well.
  explicit Gzip(bool short_body) {
    constexpr int kGzipWrapper = 16;
    const int window_bits = short_body ? 12 : MAX_WBITS;
    const int memory_level = short_body ? 4 : 8;
    if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, kGzipWrapper + window_bits, memory_level,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { deflateEnd(&stream_); }

  /// Holds nothing back, so that the client can read every row that has been found.
  std::string_view compress(std::string_view piece, bool last) {
    compressed_.clear();
    do {
      const std::string_view slice = piece.substr(0, support::kMebibyte);
      piece.remove_prefix(slice.size());
      append(slice, last && piece.empty() ? Z_FINISH : Z_SYNC_FLUSH);
    } while (!piece.empty());
    return compressed_;
  }

 private:
  void append(std::string_view slice, int flush) {
    stream_.next_in = reinterpret_cast<const Bytef*>(slice.data());
    stream_.avail_in = static_cast<uInt>(slice.size());
    const auto room = static_cast<uInt>(slice.size() / 4 + 256);
    do {
      compressed_.resize(compressed_.size() + room);
      stream_.next_out = reinterpret_cast<Bytef*>(compressed_.data() + compressed_.size() - room);
      stream_.avail_out = room;
      deflate(&stream_, flush);  // fails only for a stream that was not set up
      compressed_.resize(compressed_.size() - stream_.avail_out);
    } while (stream_.avail_out == 0);
  }

  z_stream stream_{};
  std::string compressed_;
};

BodyWriter::BodyWriter(Connection& connection, ResponseHead head, Connection::OnStall on_stall)
    : connection_(connection), head_(std::move(head)), on_stall_(std::move(on_stall)) {
  head_.fields.emplace_back("Vary", "Accept, Accept-Encoding");
}

BodyWriter::~BodyWriter() = default;

bool BodyWriter::compresses(const Request& request) {
  return wants_gzip(request.field("Accept-Encoding").value_or(""));
}

std::string_view BodyWriter::encode(std::string_view piece, bool last) {
  constexpr std::size_t kShortBody = 4 * support::kKibibyte;
  if (!connection_.status() && has_body(head_.status) && compresses(connection_.request())) {
    gzip_ = std::make_unique<Gzip>(last && piece.size() <= kShortBody);
    head_.fields.emplace_back("Content-Encoding", "gzip");
  }
  return gzip_ ? gzip_->compress(piece, last) : piece;
}

void BodyWriter::write(std::string_view piece) {
  const std::string_view bytes = encode(piece, false);
  connection_.send_piece(head_, bytes, false, on_stall_);
  if (connection_.is_finished()) throw support::Cancelled();
}

void BodyWriter::finish(std::string_view last_piece) {
  const std::string_view bytes = encode(last_piece, true);
  if (connection_.status()) {
    connection_.send_piece(head_, bytes, true, on_stall_);
  } else {
    connection_.send(head_, bytes, on_stall_);
  }
}

}  // namespace pathfinder::endpoint::http
