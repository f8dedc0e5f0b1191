#include "query/values/collection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <new>

#include "query/values/loose.hpp"
#include "support/error.hpp"

namespace pathfinder::query {
namespace {

constexpr std::uint64_t kAddressMask = bits_of(rdf_store::kFirstTripleTerm) - 1;

void check_limits(std::size_t depth, std::size_t deep_size) {
  if (depth > QueryTerms::kMaxNesting) {
    throw support::InputError(
        fmt::format("lists and maps are nested deeper than the limit of {}; keep the items side "
                    "by side in one list",
                    QueryTerms::kMaxNesting));
  }
  if (deep_size > QueryTerms::kMaxItems) {
    throw support::InputError(
        fmt::format("a list or a map has more than the limit of {} items, with those of the "
                    "lists and maps in it; give the items as rows",
                    QueryTerms::kMaxItems));
  }
}

}  // namespace

TermId Collection::make(rdf_store::TermTag tag, std::span<const TermId> items,
                        std::pmr::memory_resource& memory) {
  const bool is_plain = QueryTerms::are_stored(items);
  std::size_t bytes = sizeof(Collection) + items.size_bytes();
  std::size_t inner_bytes = 0;
  std::size_t deep_size = items.size();
  std::size_t depth = 1;
  for (const TermId item : is_plain ? items.first(0) : items) {
    if (QueryTerms::is_collection(item)) {
      const Collection& inner = of(item);
      inner_bytes += inner.deep_bytes_;
      deep_size += inner.deep_size_;
      depth = std::max<std::size_t>(depth, inner.depth_ + 1);
    } else if (QueryTerms::is_loose(item)) {
      bytes += loose::room_for(item);
    }
  }
  check_limits(depth, deep_size);

  auto* const block = new (memory.allocate(bytes, alignof(Collection))) Collection;
  block->memory_ = &memory;
  block->size_ = items.size();
  block->bytes_ = bytes;
  block->deep_bytes_ = bytes + inner_bytes;
  block->deep_size_ = static_cast<std::uint32_t>(deep_size);
  block->depth_ = static_cast<std::uint16_t>(depth);

  auto* const own = reinterpret_cast<TermId*>(block + 1);
  auto* room = reinterpret_cast<char*>(std::uninitialized_copy(items.begin(), items.end(), own));
  for (TermId& item : std::span(own, is_plain ? 0 : items.size())) {
    if (!QueryTerms::is_loose(item)) continue;
    if (QueryTerms::is_collection(item)) {
      of(item).retain();
      block->holds_others_ = true;
    } else {
      item = loose::copy_to(item, room);
      room += loose::room_for(item);
    }
  }
  return rdf_store::make_id(tag, std::bit_cast<std::uintptr_t>(block));
}

const Collection& Collection::of(TermId id) noexcept {
  PATHFINDER_DEBUG_CHECK(QueryTerms::is_collection(id));
  return *std::bit_cast<const Collection*>(static_cast<std::uintptr_t>(bits_of(id) & kAddressMask));
}

TermId Collection::as_canonical(TermId loose) noexcept {
  const TermId first = QueryTerms::is_list(loose) ? QueryTerms::kFirstList : QueryTerms::kFirstMap;
  return TermId{bits_of(first) | payload_of(loose)};
}

void Collection::release() const noexcept {
  if (references_.fetch_sub(1, std::memory_order_acq_rel) != 1) return;
  for (const TermId item : items().first(holds_others_ ? size_ : 0)) {
    if (QueryTerms::is_loose(item) && QueryTerms::is_collection(item)) of(item).release();
  }
  memory_->deallocate(const_cast<Collection*>(this), bytes_, alignof(Collection));
}

}  // namespace pathfinder::query
