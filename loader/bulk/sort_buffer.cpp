#include "loader/bulk/sort_buffer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

namespace pathfinder::loader {
namespace {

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

template <std::size_t Columns>
BasicSortBuffer<Columns>::BasicSortBuffer(std::size_t memory, std::uint64_t most)
    : tuples_(std::clamp<std::uint64_t>(most, 1, capacity(memory))), spare_(tuples_.size()) {}

template <std::size_t Columns>
void BasicSortBuffer<Columns>::sort_by(std::size_t column) {
  std::vector<Digit> digits = digits_for(varying_bits_[column]);
  const auto is_less = [column](const Tuple& a, const Tuple& b) { return a[column] < b[column]; };
  if (digits.empty() || std::is_sorted(tuples().begin(), tuples().end(), is_less)) return;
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
      __builtin_prefetch(place + 64 / sizeof(Tuple), 1);  // the bucket's next cache line
    }
    std::swap(tuples_, spare_);
  }
}

template <std::size_t Columns>
void BasicSortBuffer<Columns>::erase_where(std::size_t column, rdf_store::TermId id) {
  Tuple* const begin = tuples_.data();
  size_ = std::remove_if(begin, begin + size_,
                         [&](const Tuple& tuple) { return tuple[column] == id; }) -
          begin;
}

template <std::size_t Columns>
void BasicSortBuffer<Columns>::clear() noexcept {
  size_ = 0;
  varying_bits_ = {};
}

template class BasicSortBuffer<2>;
template class BasicSortBuffer<4>;

}  // namespace pathfinder::loader
