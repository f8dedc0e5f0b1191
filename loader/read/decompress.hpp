#pragma once

#include <string>

#include "loader/read/byte_source.hpp"

namespace pathfinder::loader {

/// What `source` holds once gzip, bzip2, xz or zstd is undone, as told by its first bytes. Streams
/// that follow each other are one. `source` must outlive the result.
///
/// Reading throws an InputError about `name` if the data is damaged or cut off.
ByteSource decompressed(PeekableSource& source, const std::string& name);

}  // namespace pathfinder::loader
