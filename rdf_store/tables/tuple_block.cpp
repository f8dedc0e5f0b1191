#include "rdf_store/tables/tuple_block.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "rdf_store/tables/varint.hpp"

namespace pathfinder::rdf_store {
namespace {

// A block is its count, a mask of the columns that vary in it, and its first tuple. Each further
// tuple is one varint for the first column that differs from the tuple before (the rise, and the
// column in the low two bits), then a signed difference for each later column that varies.
//
// The objects of one subject are of several classes, such as IRIs, integers and dates, whose ids
// lie far apart. So a block may have a *mixed* column, where a difference is from the last number
// of the same class, and has that class's place among those of the block in its low bits.

constexpr std::size_t kColumns = std::tuple_size_v<Tuple>;
constexpr unsigned kMasks = 1U << kColumns;

constexpr int kFirstFormatWithMixedColumns = 2;
/// The columns that hold objects and come after others. 0 stands for none.
constexpr std::array<std::size_t, 3> kMixedColumns = {0, 2, 3};
constexpr int kClassShift = 57;
constexpr std::size_t kClasses = 32;

constexpr std::size_t class_of(TermId id) { return bits_of(id) >> kClassShift; }

constexpr bool varies(unsigned mask, std::size_t column) { return (mask >> column & 1) != 0; }

struct Header {
  std::size_t count = 0;
  unsigned mask = 0;
  std::size_t mixed_column = 0;
  std::uint32_t classes = 0;  ///< a bit for each one in the mixed column
};

/// The state of a mixed column, as it is written or read.
class MixedColumn {
 public:
  explicit MixedColumn(std::uint32_t classes) {
    std::uint8_t place = 0;
    for (; classes != 0; classes &= classes - 1, ++place) {
      const auto each = static_cast<std::uint64_t>(std::countr_zero(classes));
      places_[each] = place;
      last_[place] = each << kClassShift;
    }
    while (1 << place_bits_ < place) ++place_bits_;
  }

  std::uint64_t encode(TermId id) {
    const std::size_t place = places_[class_of(id)];
    return zigzag(bits_of(id) - std::exchange(last_[place], bits_of(id))) << place_bits_ | place;
  }

  std::uint64_t decode(std::uint64_t code) {
    return last_[code & ((1U << place_bits_) - 1)] += unzigzag(code >> place_bits_);
  }

 private:
  int place_bits_ = 0;
  std::array<std::uint8_t, kClasses> places_{};
  std::array<std::uint64_t, kClasses> last_{};
};

/// The classes in a column, or none if it is better off with plain differences.
std::uint32_t classes_worth_mixing(std::span<const Tuple> tuples, std::size_t column) {
  std::uint32_t classes = 1U << class_of(tuples.front()[column]);
  std::size_t jumps = 0;
  for (std::size_t i = 1; i < tuples.size(); ++i) {
    const Tuple& tuple = tuples[i];
    const Tuple& before = tuples[i - 1];
    classes |= 1U << class_of(tuple[column]);
    const bool is_rise = std::equal(tuple.begin(), tuple.begin() + column, before.begin());
    jumps += !is_rise && class_of(tuple[column]) != class_of(before[column]) ? 1 : 0;
  }
  // Each class starts with a jump of its own, and the places lengthen some of the other numbers.
  const auto cost = 2 * static_cast<std::size_t>(std::popcount(classes)) + tuples.size() / 16;
  return jumps > cost ? classes : 0;
}

Header header_for(std::span<const Tuple> tuples, int format) {
  std::array<std::uint64_t, kColumns> differing{};
  for (const Tuple& tuple : tuples) {
    for (std::size_t c = 0; c < kColumns; ++c) {
      differing[c] |= bits_of(tuple[c]) ^ bits_of(tuples.front()[c]);
    }
  }
  Header header = {.count = tuples.size()};
  for (std::size_t c = 0; c < kColumns; ++c) header.mask |= (differing[c] != 0 ? 1U : 0U) << c;
  if (format < kFirstFormatWithMixedColumns) return header;
  for (const std::size_t column : std::span(kMixedColumns).subspan(1)) {
    if (header.classes != 0 || differing[column] >> kClassShift == 0) continue;
    header.classes = classes_worth_mixing(tuples, column);
    if (header.classes != 0) header.mixed_column = column;
  }
  return header;
}

char* write_header(const Header& header, char* out) {
  out = write_varint(header.mixed_column * kMasks + header.mask, write_varint(header.count, out));
  return header.mixed_column == 0 ? out : write_varint(header.classes, out);
}

Header read_header(ByteReader& reader) {
  const std::uint64_t count = reader.varint();
  const unsigned layout = reader.byte();
  const std::size_t mixed_column = layout / kMasks;
  const std::uint64_t classes = mixed_column == 0 ? 0 : reader.varint();
  if (count == 0 || count > kSplitTuples || mixed_column == 1 || mixed_column >= kColumns ||
      classes >> kClasses != 0) {
    report_damage("a block has a bad header");
  }
  return {count, layout % kMasks, mixed_column, static_cast<std::uint32_t>(classes)};
}

/// Encodes all but the first tuple, and returns the end of what it wrote.
template <unsigned Mask, std::size_t Mixed>
char* write_steps(std::span<const Tuple> tuples, std::uint32_t classes, char* out) {
  [[maybe_unused]] MixedColumn mixed(Mixed == 0 ? 0 : classes);
  Tuple from = tuples.front();
  for (const Tuple to : tuples.subspan(1)) {
    bool has_risen = false;
#pragma GCC unroll 4
    for (std::size_t column = 0; column < kColumns; ++column) {
      if (!varies(Mask, column)) continue;
      const std::uint64_t difference = bits_of(to[column]) - bits_of(from[column]);
      if (has_risen) {
        out = write_padded_varint(
            Mixed != 0 && column == Mixed ? mixed.encode(to[column]) : zigzag(difference), out);
      } else if (difference != 0) {
        out = write_padded_varint(difference << 2 | column, out);
        has_risen = true;
      }
    }
    from = to;
  }
  return out;
}

/// Decodes all but the first tuple. The loop is unrolled so that the tuple stays in registers.
template <unsigned Mask, std::size_t Mixed>
void read_steps(ByteReader reader, std::uint32_t classes, std::span<Tuple> tuples) {
  [[maybe_unused]] MixedColumn mixed(Mixed == 0 ? 0 : classes);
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
        const std::uint64_t code = reader.varint();
        ids[column] = column == Mixed ? mixed.decode(code) : ids[column] + unzigzag(code);
      }
      tuple[column] = TermId{ids[column]};
    }
  }
  if (!reader.at_end()) report_damage("a block has bytes past its end");
}

struct StepCodec {
  decltype(&write_steps<0, 0>) write;
  decltype(&read_steps<0, 0>) read;
};

/// The loops for each header, with no work in them for a column that does not vary or is not mixed.
const StepCodec& codec_for(const Header& header) {
  static constexpr auto kCodecs = []<unsigned... I>(std::integer_sequence<unsigned, I...>) {
    return std::array{StepCodec{write_steps<I % kMasks, kMixedColumns[I / kMasks]>,
                                read_steps<I % kMasks, kMixedColumns[I / kMasks]>}...};
  }
  (std::make_integer_sequence<unsigned, kMasks * kMixedColumns.size()>());
  return kCodecs[(header.mixed_column == 0 ? 0 : header.mixed_column - 1) * kMasks + header.mask];
}

}  // namespace

void encode_tuples(std::span<const Tuple> tuples, int format, std::string& out) {
  std::array<char, (kSplitTuples * kColumns + 3) * kLongestVarint> bytes;
  const Header header = header_for(tuples, format);
  char* end = write_header(header, bytes.data());
  for (const TermId id : tuples.front()) end = write_varint(bits_of(id), end);
  out.assign(bytes.data(), codec_for(header).write(tuples, header.classes, end));
}

std::size_t decode_tuples(std::string_view bytes, TupleBuffer& out) {
  ByteReader reader(bytes);
  const Header header = read_header(reader);
  for (TermId& id : out.front()) id = TermId{reader.varint()};
  codec_for(header).read(reader, header.classes, std::span(out).first(header.count));
  return header.count;
}

std::size_t count_tuples(std::string_view bytes) {
  ByteReader reader(bytes);
  return read_header(reader).count;
}

}  // namespace pathfinder::rdf_store
