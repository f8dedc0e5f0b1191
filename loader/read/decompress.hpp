#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "loader/read/byte_source.hpp"

namespace pathfinder::loader {

/// kGzip covers zlib's own wrapper too, which HTTP calls "deflate".
enum class Compression : std::uint8_t { kNone, kGzip, kBzip2, kXz, kZstd };

/// How many bytes `compression_of` wants to see, if there are as many.
inline constexpr std::size_t kCompressionMagicSize = 6;

[[nodiscard]] Compression compression_of(std::string_view head);

/// What `source` holds once `compression` is undone. Streams that follow each other are one.
/// `source` must outlive the result.
///
/// Reading throws an InputError about `name` if the data is damaged or cut off.
ByteSource decompressed(PeekableSource& source, Compression compression, const std::string& name);

}  // namespace pathfinder::loader
