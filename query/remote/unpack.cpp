#include "query/remote/unpack.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "loader/read/decompress.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::query::remote {
namespace {

using loader::Compression;

void decompress(Compression compression, HttpReply& reply,
                const support::Cancellation& cancellation) try {
  std::string_view rest = reply.body;
  loader::PeekableSource packed([&](std::span<char> buffer) {
    const std::size_t size = rest.copy(buffer.data(), buffer.size());
    rest.remove_prefix(size);
    return size;
  });
  const loader::ByteSource source = loader::decompressed(packed, compression, "its body");
  std::pmr::string unpacked(reply.body.get_allocator());
  std::string block(64 * support::kKibibyte, '\0');
  while (const std::size_t size = source(block)) {
    cancellation.check();
    unpacked.append(block.data(), size);
  }
  reply.body = std::move(unpacked);
} catch (const support::InputError& error) {
  throw FailedRequest(reply.url, error.what());
}

}  // namespace

void undo_content_encoding(std::string_view codings, HttpReply& reply,
                           const support::Cancellation& cancellation) {
  std::vector<std::string> names =
      absl::StrSplit(absl::AsciiStrToLower({codings.data(), codings.size()}),
                     absl::ByAnyChar(", \t"), absl::SkipEmpty());
  std::reverse(names.begin(), names.end());
  for (const std::string& name : names) {
    if (name == "gzip" || name == "x-gzip" || name == "deflate") {
      decompress(Compression::kGzip, reply, cancellation);
    } else if (name == "zstd") {
      decompress(Compression::kZstd, reply, cancellation);
    } else if (name != "identity" && name != "none") {
      throw FailedRequest(
          reply.url,
          fmt::format("it has the Content-Encoding {:.40}, which was not asked for", name));
    }
  }
}

void unpack_file(HttpReply& reply, const support::Cancellation& cancellation) {
  const Compression compression = loader::compression_of(reply.body);
  if (compression != Compression::kNone) decompress(compression, reply, cancellation);
}

}  // namespace pathfinder::query::remote
