#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "rdf_store/quad.hpp"

namespace pathfinder::rdf_store {

/// Blocks are cut to this many tuples, and are split again on reaching half as many more.
inline constexpr std::size_t kBlockTuples = 128;
inline constexpr std::size_t kSplitTuples = kBlockTuples * 3 / 2;

using TupleBuffer = std::array<Tuple, kSplitTuples>;

/// `a < b`, in a form that compiles to far less.
constexpr bool is_before(const Tuple& a, const Tuple& b) noexcept {
  if (a[0] != b[0]) return a[0] < b[0];
  if (a[1] != b[1]) return a[1] < b[1];
  return a[2] != b[2] ? a[2] < b[2] : a[3] < b[3];
}

/// Replaces `out` with the packed form of 1 to kSplitTuples strictly ascending tuples, whose
/// numbers are below 2^62. It is a form that a store of `format` may hold.
void encode_tuples(std::span<const Tuple> tuples, int format, std::string& out);

/// Returns how many tuples it wrote. Whatever the bytes, those are strictly ascending and at least
/// one, or else it throws StorageError.
std::size_t decode_tuples(std::string_view bytes, TupleBuffer& out);

/// How many tuples a block has, by its header: at least one, or else it throws StorageError.
std::size_t count_tuples(std::string_view bytes);

}  // namespace pathfinder::rdf_store
