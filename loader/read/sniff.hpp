#pragma once

#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::loader {

inline constexpr std::size_t kSniffSize = 64 * support::kKibibyte;

/// The format of a document, by its first kSniffSize bytes, decompressed. Of N-Triples and
/// N-Quads, and of Turtle and TriG, it names the one that includes the other.
[[nodiscard]] RdfFormat sniff_format(std::string_view head);

/// Throws an InputError that says what the document is, if it is of a known kind that we do not
/// read.
void refuse_foreign_format(std::string_view head, const std::string& name);

}  // namespace pathfinder::loader
