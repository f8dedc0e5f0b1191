#include "query/exec/tuple_index.hpp"
#include "support/check.hpp"

#include <algorithm>
#include <bit>

namespace pathfinder::query::exec {
namespace {

constexpr std::uint64_t kNumberMask = (std::uint64_t{1} << 40) - 1;
constexpr std::size_t kFirstSlots = 16;
constexpr std::size_t kSlotsInCache = 65'536;
constexpr std::size_t kAhead = 12;

std::uint64_t hash_of(TupleIndex::Tuple tuple) noexcept {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  std::uint64_t hash = 0;
  for (const rdf_store::TermId id : tuple) {
    hash = (hash ^ rdf_store::bits_of(id)) * kGoldenRatio;
    hash = (hash ^ hash >> 32) * kGoldenRatio;
    hash ^= hash >> 29;
  }
  return hash;
}

std::uint64_t slot_value(std::uint64_t hash, std::size_t number) noexcept {
  return (hash & ~kNumberMask) | (number + 1);
}

std::size_t number_in(std::uint64_t slot) noexcept { return (slot & kNumberMask) - 1; }

}  // namespace

std::size_t TupleIndex::slot_of(Tuple tuple, std::uint64_t hash) const noexcept {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
    const std::uint64_t slot = slots_[at];
    if (slot == 0) return at;
    const bool may_match = (slot ^ hash) <= kNumberMask;
    if (may_match && std::equal(tuple.begin(), tuple.end(), (*this)[number_in(slot)].begin())) {
      return at;
    }
  }
}

TupleIndex::Entry TupleIndex::append(Tuple tuple) {
  for (const rdf_store::TermId id : tuple) tuples_.push_back(id);
  return {size_++, true};
}

TupleIndex::Entry TupleIndex::insert(Tuple tuple) {
  PATHFINDER_DEBUG_CHECK(tuple.size() == width_);
  if (slots_.empty()) {
    if (size_ == 0) return append(tuple);
    const auto [last, next] = std::ranges::mismatch((*this)[size_ - 1], tuple);
    if (next == tuple.end()) return {size_ - 1, false};
    if (*last < *next) return append(tuple);
  }
  if (3 * size_ >= 2 * slots_.size()) grow();
  const std::uint64_t hash = hash_of(tuple);
  std::uint64_t& slot = slots_[slot_of(tuple, hash)];
  if (slot != 0) return {number_in(slot), false};
  const Entry entry = append(tuple);
  slot = slot_value(hash, entry.number);
  return entry;
}

void TupleIndex::insert_each(std::span<const rdf_store::TermId> ids,
                             std::span<std::uint32_t> numbers) {
  PATHFINDER_CHECK(width_ == 1 && numbers.size() == ids.size());
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (slots_.size() > kSlotsInCache && i + 2 * kAhead < ids.size()) {
      // First the slot is fetched, and later the tuple that it leads to.
      const std::size_t mask = slots_.size() - 1;
      __builtin_prefetch(&slots_[hash_of(ids.subspan(i + 2 * kAhead, 1)) & mask]);
      const std::uint64_t slot = slots_[hash_of(ids.subspan(i + kAhead, 1)) & mask];
      if (slot != 0) __builtin_prefetch(&tuples_[number_in(slot)]);
    }
    if (i == 0 || ids[i] != ids[i - 1])
      number = static_cast<std::uint32_t>(insert(ids.subspan(i, 1)).number);
    numbers[i] = number;
  }
}

std::optional<std::size_t> TupleIndex::find(Tuple tuple) {
  if (size_ == 0) return std::nullopt;
  if (slots_.empty()) grow();
  const std::uint64_t slot = slots_[slot_of(tuple, hash_of(tuple))];
  return slot == 0 ? std::nullopt : std::optional(number_in(slot));
}

void TupleIndex::grow() {
  slots_.assign(std::max(kFirstSlots, std::bit_ceil(size_ + size_ / 2 + 2)), 0);
  for (std::size_t number = 0; number < size_; ++number) {
    const std::uint64_t hash = hash_of((*this)[number]);
    slots_[slot_of((*this)[number], hash)] = slot_value(hash, number);
  }
}

void TupleIndex::clear() noexcept {
  size_ = 0;
  tuples_.clear();
  slots_.clear();
}

}  // namespace pathfinder::query::exec
