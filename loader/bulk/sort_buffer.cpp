#include "loader/bulk/sort_buffer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

namespace pathfinder::loader {
namespace {

using rdf_store::Tuple;

/// More buckets than this, and the lines being filled no longer fit in the cache.
constexpr int kMaxDigitBits = 12;

struct Digit {
  int shift;
  std::uint64_t mask;
  std::vector<std::size_t> counts;

  [[nodiscard]] std::size_t of(rdf_store::TermId id) const { return bits_of(id) >> shift & mask; }
};

/// Digits of at most `width` bits that cover `bits`, least significant first.
std::vector<Digit> cover(std::uint64_t bits, int width) {
  std::vector<Digit> digits;
  const std::uint64_t mask = (std::uint64_t{1} << width) - 1;
  while (bits != 0) {
    const int shift = std::countr_zero(bits);
    digits.push_back({shift, mask, {}});
    bits &= ~(mask << shift);
  }
  return digits;
}

/// The fewest digits, and of those the narrowest.
std::vector<Digit> digits_for(std::uint64_t bits) {
  const std::size_t fewest = cover(bits, kMaxDigitBits).size();
  int width = 1;
  while (cover(bits, width).size() > fewest) ++width;
  return cover(bits, width);
}

}  // namespace

SortBuffer::SortBuffer(std::size_t memory, std::uint64_t most)
    : tuples_(std::max<std::size_t>(1, std::min<std::uint64_t>(memory / 2 / sizeof(Tuple), most))),
      spare_(tuples_.size()) {}

void SortBuffer::sort_by(std::size_t column) {
  std::vector<Digit> digits = digits_for(varying_bits_[column]);
  if (digits.empty()) return;
  for (Digit& digit : digits) digit.counts.resize(digit.mask + 1);
  for (const Tuple& tuple : tuples()) {
    for (Digit& digit : digits) ++digit.counts[digit.of(tuple[column])];
  }
  for (Digit& digit : digits) {
    std::vector<std::size_t>& places = digit.counts;
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    Tuple* const sorted = spare_.data();
    for (const Tuple& tuple : tuples()) {
      Tuple* const place = sorted + places[digit.of(tuple[column])]++;
      *place = tuple;
      __builtin_prefetch(place + 2, 1);  // the bucket's next cache line
    }
    std::swap(tuples_, spare_);
  }
}

void SortBuffer::erase_where(std::size_t column, rdf_store::TermId id) {
  Tuple* const begin = tuples_.data();
  size_ = std::remove_if(begin, begin + size_,
                         [&](const Tuple& tuple) { return tuple[column] == id; }) -
          begin;
}

void SortBuffer::clear() noexcept {
  size_ = 0;
  varying_bits_ = {};
}

}  // namespace pathfinder::loader
