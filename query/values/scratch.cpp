#include <algorithm>
#include <bit>
#include <memory>
#include <new>
#include <utility>

#include "query/values/collection.hpp"
#include "query/values/loose.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query {
namespace {

template <typename Item>
TermId make_loose(rdf_store::TermTag tag, std::span<const Item> items, Arena& arena) {
  void* const room = arena.allocate(sizeof(std::size_t) + items.size_bytes());
  auto* const count = new (room) std::size_t(items.size());
  std::uninitialized_copy(items.begin(), items.end(), reinterpret_cast<Item*>(count + 1));
  return rdf_store::make_id(tag, std::bit_cast<std::uintptr_t>(count));
}

}  // namespace

QueryTerms::Scratch::Scratch(QueryTerms& terms) noexcept
    : arena_(terms.budget_), collections_(&terms.budget_), format_(terms.snapshot_.format()) {}

TermId QueryTerms::Scratch::add(std::string_view text) {
  if (const auto id = rdf_store::inline_id(text, format_)) return *id;
  return make_loose<char>(kLooseText, text, arena_);
}

TermId QueryTerms::Scratch::add(const rdf_store::Term& term) {
  return add(rdf_store::to_text(term));
}

TermId QueryTerms::Scratch::add_path(PathView path) {
  return make_loose(kLoosePath, path.packed(), arena_);
}

TermId QueryTerms::Scratch::add_list(std::span<const TermId> items) {
  return add_collection(kLooseList, items);
}

TermId QueryTerms::Scratch::add_map(std::span<const TermId> items) {
  PATHFINDER_CHECK(items.size() % 2 == 0);
  bool is_sorted = true;
  for (std::size_t i = 0; i < items.size(); i += 2) {
    PATHFINDER_CHECK(items[i] != kNoTerm && !is_loose(items[i]));
    is_sorted = is_sorted && (i == 0 || items[i - 2] < items[i]);
  }
  if (is_sorted) return add_collection(kLooseMap, items);

  std::pmr::vector<std::pair<TermId, std::size_t>> keys(collections_.get_allocator());
  keys.reserve(items.size() / 2);
  for (std::size_t i = 0; i < items.size(); i += 2) keys.emplace_back(items[i], i);
  std::ranges::sort(keys);
  std::pmr::vector<TermId> sorted(collections_.get_allocator());
  sorted.reserve(items.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i + 1 < keys.size() && keys[i + 1].first == keys[i].first) continue;
    sorted.insert(sorted.end(), {keys[i].first, items[keys[i].second + 1]});
  }
  return add_collection(kLooseMap, sorted);
}

TermId QueryTerms::Scratch::add_collection(rdf_store::TermTag tag, std::span<const TermId> items) {
  // The room for the reference comes first, so that no block is lost for want of it.
  TermId& id = collections_.emplace_back(kNoTerm);
  id = Collection::make(tag, items, *collections_.get_allocator().resource());
  collection_bytes_ += Collection::of(id).deep_bytes();
  return id;
}

void QueryTerms::Scratch::release_collections() noexcept {
  for (const TermId id : collections_) {
    if (id != kNoTerm) Collection::of(id).release();
  }
  collections_.clear();
  collection_bytes_ = 0;
}

TermId QueryTerms::Scratch::copy(TermId id) {
  if (!is_loose(id)) return id;
  if (tag_of(id) < kLooseList) return loose::copy_to(id, arena_.allocate(loose::bytes_of(id)));
  if (!collections_.empty() && collections_.back() == id) return id;
  collections_.push_back(id);
  Collection::of(id).retain();
  collection_bytes_ += Collection::of(id).deep_bytes();
  return id;
}

}  // namespace pathfinder::query
