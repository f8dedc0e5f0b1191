#include "loader/bulk/term_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "loader/read/byte_search.hpp"
#include "rdf_store/term_identity.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kWordSize = sizeof(std::uint32_t);
constexpr std::size_t kHeaderWords = 2;

/// How many terms ahead an entry is fetched; its slot is fetched twice as far ahead.
constexpr std::size_t kLookAhead = 16;

constexpr std::size_t words_for(std::size_t text_size) {
  return kHeaderWords + (text_size + kWordSize - 1) / kWordSize;
}

constexpr std::uint32_t key_of(const Batch::Term& term) { return term.hash >> 32; }

}  // namespace

void TermTable::intern(const Batch& batch, std::vector<LocalId>& ids) {
  const auto terms = batch.terms();
  make_room_for(size_ + terms.size());
  ids.assign(terms.size() + 1, 0);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i + 2 * kLookAhead < terms.size()) {
      __builtin_prefetch(&slots_[home_of(key_of(terms[i + 2 * kLookAhead]))]);
      const std::uint32_t key = key_of(terms[i + kLookAhead]);
      const std::size_t home = home_of(key);
      const Slot slot = slots_[slots_[home].key == key ? home : (home + 1) & (slots_.size() - 1)];
      if (slot.key == key) {
        const auto* const entry = reinterpret_cast<const char*>(entries_.data() + slot.entry);
        __builtin_prefetch(entry);
        __builtin_prefetch(entry + kHeaderWords * kWordSize + terms[i + kLookAhead].size - 1);
      }
    }
    const std::string_view text = batch.text(terms[i]);
    if (text == Batch::kFreshBlank) {
      add_entry(text);  // with no slot, so nothing finds it again
      ids[i + 1] = size_;
    } else {
      ids[i + 1] = intern(key_of(terms[i]), text);
    }
  }
}

std::size_t TermTable::bytes() const noexcept {
  // The slots double when half are taken, and then the old ones live beside the new.
  constexpr std::size_t kMostSlotsPerTerm = 2 + 4;
  return entries_end_ * kWordSize + size_ * kMostSlotsPerTerm * sizeof(Slot);
}

void TermTable::for_each_by_id(const std::function<void(std::string_view)>& visit) const {
  for (std::size_t entry = 1; entry < entries_end_; entry += words_for(entries_[entry + 1])) {
    visit(text_at(entry));
  }
}

void TermTable::for_each_by_key(
    const std::function<void(std::uint32_t, LocalId, std::string_view)>& visit) {
  Slot* const begin = slots_.data();
  Slot* const end =
      std::remove_if(begin, begin + slots_.size(), [](Slot slot) { return slot.entry == 0; });
  // A merge sort would need room, and quicksort does well on what is nearly sorted.
  std::sort(begin, end, [](Slot a, Slot b) { return a.key < b.key; });
  for (const Slot* slot = begin; slot != end; ++slot) {
    if (end - slot > static_cast<std::ptrdiff_t>(kLookAhead)) {
      const auto* const entry = reinterpret_cast<const char*>(&entries_[slot[kLookAhead].entry]);
      __builtin_prefetch(entry);
      __builtin_prefetch(entry + 64);  // most texts run into the next cache line
    }
    visit(slot->key, entries_[slot->entry], text_at(slot->entry));
  }
}

std::string_view TermTable::text_at(std::size_t entry) const noexcept {
  return {reinterpret_cast<const char*>(&entries_[entry + kHeaderWords]), entries_[entry + 1]};
}

LocalId TermTable::intern(std::uint32_t key, std::string_view text) {
  for (std::size_t i = home_of(key);; i = (i + 1) & (slots_.size() - 1)) {
    Slot& slot = slots_[i];
    if (slot.entry == 0) {
      slot = {key, add_entry(text)};
      return size_;
    }
    if (slot.key != key) continue;
    const std::string_view known = text_at(slot.entry);
    if (same_bytes(known, text) || rdf_store::same_term(known, text)) return entries_[slot.entry];
  }
}

std::uint32_t TermTable::add_entry(std::string_view text) {
  const std::size_t entry = std::exchange(entries_end_, entries_end_ + words_for(text.size()));
  if (entries_end_ > entries_.size()) entries_.grow(std::bit_ceil(entries_end_));
  entries_[entry] = ++size_;
  entries_[entry + 1] = static_cast<std::uint32_t>(text.size());
  std::memcpy(&entries_[entry + kHeaderWords], text.data(), text.size());
  return static_cast<std::uint32_t>(entry);
}

void TermTable::make_room_for(std::size_t terms) {
  if (2 * terms <= slots_.size()) return;
  const LargeArray<Slot> old = std::exchange(slots_, LargeArray<Slot>(std::bit_ceil(2 * terms)));
  for (const Slot slot : old.span()) {
    if (slot.entry == 0) continue;
    std::size_t i = home_of(slot.key);
    while (slots_[i].entry != 0) i = (i + 1) & (slots_.size() - 1);
    slots_[i] = slot;
  }
}

}  // namespace pathfinder::loader
