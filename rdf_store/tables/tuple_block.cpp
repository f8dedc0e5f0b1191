#include "rdf_store/tables/tuple_block.hpp"

#include <bit>
#include <cstdint>
#include <utility>

#include "rdf_store/tables/varint.hpp"

namespace pathfinder::rdf_store {
namespace {

// A block is its count, a mask of the columns that vary in it, and its first tuple. Each further
// tuple is one varint for the first column that differs from the tuple before (the rise, and the
// column in the low two bits), then a signed difference for each later column that varies.

constexpr std::size_t kColumns = std::tuple_size_v<Tuple>;
constexpr unsigned kMasks = 1U << kColumns;

constexpr bool varies(unsigned mask, std::size_t column) { return (mask >> column & 1) != 0; }

/// Maps differences of small size, of either sign, to small numbers.
constexpr std::uint64_t zigzag(std::uint64_t difference) {
  return difference << 1 ^ (0 - (difference >> 63));
}
constexpr std::uint64_t unzigzag(std::uint64_t code) { return code >> 1 ^ (0 - (code & 1)); }

unsigned varying_columns(std::span<const Tuple> tuples) {
  std::array<std::uint64_t, kColumns> differing{};
  for (const Tuple& tuple : tuples) {
    for (std::size_t c = 0; c < kColumns; ++c) {
      differing[c] |= bits_of(tuple[c]) ^ bits_of(tuples.front()[c]);
    }
  }
  unsigned mask = 0;
  for (std::size_t c = 0; c < kColumns; ++c) mask |= (differing[c] != 0 ? 1U : 0U) << c;
  return mask;
}

char* write_step(const Tuple& from, const Tuple& to, unsigned mask, char* out) {
  std::size_t column = 0;
  while (from[column] == to[column]) ++column;
  out = write_varint((bits_of(to[column]) - bits_of(from[column])) << 2 | column, out);
  while (++column < kColumns) {
    if (!varies(mask, column)) continue;
    out = write_varint(zigzag(bits_of(to[column]) - bits_of(from[column])), out);
  }
  return out;
}

struct Header {
  std::size_t count;
  unsigned mask;
};

Header read_header(ByteReader& reader) {
  const std::uint64_t count = reader.varint();
  const unsigned mask = reader.byte();
  if (count == 0 || count > kSplitTuples || mask >= kMasks)
    report_damage("a block has a bad header");
  return {count, mask};
}

/// Decodes all but the first tuple. The loop is unrolled so that the tuple stays in registers.
template <unsigned Mask>
void read_steps(ByteReader reader, std::span<Tuple> tuples) {
  std::uint64_t ids[kColumns] = {bits_of(tuples[0][0]), bits_of(tuples[0][1]),
                                 bits_of(tuples[0][2]), bits_of(tuples[0][3])};
  for (Tuple& tuple : tuples.subspan(1)) {
    // Where several columns vary, the first mostly rises by little.
    const std::uint64_t head = std::has_single_bit(Mask) ? reader.varint() : reader.small_varint();
    const std::size_t first = head & 3;
    if (!varies(Mask, first)) report_damage("a block disagrees with its header");
#pragma GCC unroll 4
    for (std::size_t column = 0; column < kColumns; ++column) {
      if (varies(Mask, column) && column == first) {
        const std::uint64_t risen = ids[column] + (head >> 2);
        if (risen <= ids[column]) report_damage("a block is out of order");
        ids[column] = risen;
      } else if (varies(Mask, column) && column > first) {
        ids[column] += unzigzag(reader.varint());
      }
      tuple[column] = TermId{ids[column]};
    }
  }
  if (!reader.at_end()) report_damage("a block has bytes past its end");
}

/// The loop for each mask, with no work in it for a column that does not vary.
constexpr auto kStepReaders = []<unsigned... Mask>(std::integer_sequence<unsigned, Mask...>) {
  return std::array{read_steps<Mask>...};
}
(std::make_integer_sequence<unsigned, kMasks>());

}  // namespace

void encode_tuples(std::span<const Tuple> tuples, std::string& out) {
  std::array<char, (kSplitTuples * kColumns + 2) * kLongestVarint> bytes;
  const unsigned mask = varying_columns(tuples);
  char* end = write_varint(mask, write_varint(tuples.size(), bytes.data()));
  for (const TermId id : tuples.front()) end = write_varint(bits_of(id), end);
  for (std::size_t i = 1; i < tuples.size(); ++i) {
    end = write_step(tuples[i - 1], tuples[i], mask, end);
  }
  out.assign(bytes.data(), end);
}

std::size_t decode_tuples(std::string_view bytes, TupleBuffer& out) {
  ByteReader reader(bytes);
  const auto [count, mask] = read_header(reader);
  for (TermId& id : out.front()) id = TermId{reader.varint()};
  kStepReaders[mask](reader, std::span(out).first(count));
  return count;
}

std::size_t count_tuples(std::string_view bytes) {
  ByteReader reader(bytes);
  return read_header(reader).count;
}

}  // namespace pathfinder::rdf_store
