#include "loader/read/decompress.hpp"

#include <archive.h>
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>

#include "support/byte_size.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kBlockSize = 128 * support::kKibibyte;

[[noreturn]] void fail(const std::string& name, const char* cause) {
  throw support::InputError(fmt::format("{}: the compressed data is damaged or cut off ({})", name,
                                        cause != nullptr ? cause : "no reason given"));
}

/// Uses zlib, since libarchive 3.6 does not verify gzip's checksum.
class GzipReader {
 public:
  GzipReader(PeekableSource& source, std::string name) : source_(source), name_(std::move(name)) {
    constexpr int kEitherHeader = 32;
    if (inflateInit2(&stream_, MAX_WBITS + kEitherHeader) != Z_OK) throw std::bad_alloc();
  }
  GzipReader(const GzipReader&) = delete;
  GzipReader& operator=(const GzipReader&) = delete;
  ~GzipReader() { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) {
    const auto room = static_cast<uInt>(std::min(buffer.size(), support::kGibibyte));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
        stream_.avail_in = static_cast<uInt>(source_.read(block_));
        if (stream_.avail_in == 0 && between_streams_) break;
      }
      step();
    }
    return room - stream_.avail_out;
  }

 private:
  void step() {
    if (between_streams_ && *stream_.next_in == 0) {  // padding, which gzip(1) allows too
      ++stream_.next_in;
      --stream_.avail_in;
      return;
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    between_streams_ = status == Z_STREAM_END;
    if (between_streams_) {
      inflateReset(&stream_);
    } else if (status != Z_OK) {
      fail(name_, status == Z_BUF_ERROR ? "it ends too soon" : stream_.msg);
    }
  }

  PeekableSource& source_;
  std::string name_;
  std::string block_ = std::string(kBlockSize, '\0');
  z_stream stream_ = {};
  bool between_streams_ = false;
};

/// Uses libzstd, since libarchive refuses the wide window of `zstd --long=31`.
class ZstdReader {
 public:
  ZstdReader(PeekableSource& source, std::string name) : source_(source), name_(std::move(name)) {
    if (!stream_) throw std::bad_alloc();
    const int widest = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    check(ZSTD_DCtx_setParameter(stream_.get(), ZSTD_d_windowLogMax, widest));
  }

  std::size_t read(std::span<char> buffer) {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos == 0) {
      if (in_.pos == in_.size) in_ = {block_.data(), source_.read(block_), 0};
      if (in_.size == 0 && between_frames_) break;
      between_frames_ = check(ZSTD_decompressStream(stream_.get(), &out, &in_)) == 0;
      if (in_.size == 0 && out.pos == 0 && !between_frames_) fail(name_, "it ends too soon");
    }
    return out.pos;
  }

 private:
  std::size_t check(std::size_t result) const {
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(result) != 0) fail(name_, ZSTD_getErrorName(result));
    return result;
  }

  PeekableSource& source_;
  std::string name_;
  std::string block_ = std::string(kBlockSize, '\0');
  support::CHandle<ZSTD_DCtx, ZSTD_freeDCtx> stream_{ZSTD_createDCtx()};
  ZSTD_inBuffer in_{};
  bool between_frames_ = false;
};

class ArchiveReader {
 public:
  using Filter = int (*)(archive*);

  ArchiveReader(PeekableSource& source, std::string name, Filter support_filter)
      : source_(source), name_(std::move(name)) {
    if (!archive_) throw std::bad_alloc();
    check(support_filter(archive_.get()));
    check(archive_read_support_format_raw(archive_.get()));
    check(archive_read_support_format_empty(archive_.get()));
    check(archive_read_open(archive_.get(), this, nullptr, on_read, nullptr));
    // If no filter knows the header, libarchive passes the bytes through.
    if (archive_filter_count(archive_.get()) < 2) fail(name_, "bad header");
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    check(status);
    empty_ = status == ARCHIVE_EOF;
  }

  std::size_t read(std::span<char> buffer) {
    const la_ssize_t size =
        empty_ ? 0 : archive_read_data(archive_.get(), buffer.data(), buffer.size());
    check(size);
    // The bzip2 filter stops without a word at a later stream whose header is damaged.
    if (size == 0 &&
        (archive_filter_bytes(archive_.get(), -1) != given_ || !source_.peek(1).empty())) {
      fail(name_, "something follows its last whole stream");
    }
    return static_cast<std::size_t>(size);
  }

 private:
  static la_ssize_t on_read(archive*, void* handle, const void** block) {
    auto& self = *static_cast<ArchiveReader*>(handle);
    la_ssize_t size = 0;
    *block = self.block_.data();
    if (!self.guard_.run([&] { size = self.source_.read(self.block_); })) return ARCHIVE_FATAL;
    self.given_ += size;
    return size;
  }

  void check(la_ssize_t status) {
    guard_.rethrow();
    if (status < ARCHIVE_OK) fail(name_, archive_error_string(archive_.get()));
  }

  PeekableSource& source_;
  std::string name_;
  std::string block_ = std::string(kBlockSize, '\0');
  support::CallbackGuard guard_;
  support::CHandle<archive, archive_read_free> archive_{archive_read_new()};
  std::int64_t given_ = 0;
  bool empty_ = false;
};

template <typename Reader>
ByteSource source_of(std::shared_ptr<Reader> reader) {
  return [reader = std::move(reader)](std::span<char> buffer) { return reader->read(buffer); };
}

}  // namespace

Compression compression_of(std::string_view head) {
  if (head.starts_with("\x1F\x8B")) return Compression::kGzip;
  if (head.starts_with("BZh") && head.size() > 3 && head[3] >= '1' && head[3] <= '9') {
    return Compression::kBzip2;
  }
  if (head.starts_with("\xFD\x37zXZ\0"sv)) return Compression::kXz;
  const bool skippable_frame =
      head.size() > 3 && head[0] >> 4 == 5 && head.substr(1, 3) == "*M\x18";
  if (head.starts_with("\x28\xB5\x2F\xFD") || skippable_frame) return Compression::kZstd;
  return Compression::kNone;
}

ByteSource decompressed(PeekableSource& source, Compression compression, const std::string& name) {
  switch (compression) {
    case Compression::kGzip:
      return source_of(std::make_shared<GzipReader>(source, name));
    case Compression::kZstd:
      return source_of(std::make_shared<ZstdReader>(source, name));
    case Compression::kBzip2:
      return source_of(
          std::make_shared<ArchiveReader>(source, name, archive_read_support_filter_bzip2));
    case Compression::kXz:
      return source_of(
          std::make_shared<ArchiveReader>(source, name, archive_read_support_filter_xz));
    case Compression::kNone:
      break;
  }
  return [&source](std::span<char> buffer) { return source.read(buffer); };
}

}  // namespace pathfinder::loader
