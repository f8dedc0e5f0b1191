#include "rdf_store/dictionary/text_cache.hpp"

#include <algorithm>
#include <bit>

#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kLeastChunk = 64 * support::kKibibyte;  // holds the largest block
constexpr std::size_t kGreatestChunk = 2 * support::kMebibyte;
constexpr std::size_t kLeastSlots = 1024;
constexpr std::size_t kSmallBlockBytes = support::kKibibyte;

// The terms of an answer lie far apart in a large dictionary. Fresh memory for their neighbours
// costs more than reading a block again for the few that are asked for later.
constexpr std::uint64_t kMostIdsKeptWhole = 1 << 21;
constexpr int kMostTextsApart = 2;

static_assert(sizeof(TextBlock) + kBlockTexts * kLongestBlockText <= kLeastChunk);

}  // namespace

TextCache::Generation::~Generation() {
  for (const std::span<char> chunk : chunks_) budget_.deallocate(chunk.data(), chunk.size());
}

bool TextCache::Generation::add_chunk() {
  if (capacity_ - allocated_ < kLeastChunk) {
    full_.store(allocated_ > 0, std::memory_order_relaxed);
    return false;
  }
  const std::size_t size =
      std::min(std::clamp(allocated_, kLeastChunk, kGreatestChunk), capacity_ - allocated_);
  if (budget_.available() < size) return false;  // slow readers still hold older generations
  try {
    free_ = {static_cast<char*>(budget_.allocate(size)), size};
  } catch (const support::LimitError&) {
    return false;
  }
  chunks_.push_back(free_);
  allocated_ += size;
  return true;
}

const TextBlock* TextCache::Generation::add(TermId id, const TextBlock& block,
                                            std::uint64_t wanted) {
  if (const TextBlock* const before = candidate(id); before != nullptr && before->is_block_of(id))
    wanted |= before->held();
  const std::uint64_t kept =
      is_sparing_ && std::popcount(wanted) <= kMostTextsApart ? wanted : block.held();

  constexpr std::size_t kAlignment = alignof(TextBlock);
  const std::size_t bytes = (block.bytes(kept) + kAlignment - 1) / kAlignment * kAlignment;
  const std::lock_guard lock(mutex_);
  if (bytes > free_.size() && !add_chunk()) return nullptr;
  const TextBlock* const copy = block.copy_to(free_.data(), kept);
  free_ = free_.subspan(bytes);
  slots_[slot_of(id)].store(copy, std::memory_order_release);
  return copy;
}

std::shared_ptr<TextCache::Generation> TextCache::current(std::uint64_t id_bound) {
  const std::lock_guard lock(mutex_);
  if (!current_ || current_->full()) {
    // The rest of the budget lets the next generation start before this one has gone.
    const std::size_t capacity = budget_.limit() / 4 * 3;
    const std::size_t blocks = std::min(2 * id_bound / kBlockTexts, capacity / kSmallBlockBytes);
    current_ = std::make_shared<Generation>(budget_, std::bit_ceil(std::max(blocks, kLeastSlots)),
                                            capacity, id_bound > kMostIdsKeptWhole);
  }
  return current_;
}

}  // namespace pathfinder::rdf_store
