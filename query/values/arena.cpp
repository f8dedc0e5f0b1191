#include "query/values/arena.hpp"

#include <algorithm>

namespace pathfinder::query {
namespace {

// Blocks double from 512 bytes to 256 KiB, so that a small query takes little.
constexpr std::size_t kFirstBlockWords = 64;
constexpr std::size_t kDoublings = 9;

}  // namespace

std::string_view Arena::copy(std::string_view text) {
  char* const room = static_cast<char*>(allocate(text.size()));
  std::copy(text.begin(), text.end(), room);
  return {room, text.size()};
}

void Arena::clear() noexcept {
  // Blocks that the last round did not need go, so that one large round is not paid for ever.
  blocks_.resize(opened_);
  opened_ = 0;
  free_ = {};
  used_ = 0;
}

void Arena::open_block(std::size_t words) {
  if (opened_ == blocks_.size()) blocks_.emplace_back();
  std::pmr::vector<Word>& block = blocks_[opened_];
  // An earlier round may have left a block that is too small, or one made for a huge value.
  const std::size_t size = std::max(words, kFirstBlockWords << std::min(opened_, kDoublings));
  if (block.size() < size || block.size() > 2 * size) {
    block.clear();
    block.shrink_to_fit();
    block.resize(size);
  }
  free_ = block;
  ++opened_;
}

}  // namespace pathfinder::query
