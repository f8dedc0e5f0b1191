#include "query/functions/graph/list_index.hpp"

#include <algorithm>

#include "query/functions/for_each_text.hpp"
#include "query/functions/graph/comparison.hpp"
#include "query/values/batch.hpp"

namespace pathfinder::query::functions {
namespace {

constexpr bool is_inline_integer(TermId id) noexcept {
  return tag_of(id) == rdf_store::TermTag::kInteger;
}

}  // namespace

std::optional<bool> includes(std::span<const TermId> items, TermId value, FunctionState& context) {
  context.cancellation.check();
  if (value == kNoTerm && !items.empty()) return {};
  std::optional<bool> found = false;
  for (const TermId item : items) {
    const std::optional<bool> truth = graph_equal(value, item, context);
    if (truth == true) return true;
    if (!truth) found.reset();
  }
  return found;
}

ListIndex::ListIndex(std::span<const TermId> items, FunctionState& context)
    : items_(items),
      context_(context),
      ids_(&context.budget),
      by_hash_(&context.budget),
      unhashed_(&context.budget) {
  Selection rows;
  for (; !items.empty(); items = items.subspan(rows.size())) {
    context.cancellation.check();
    select_all(std::min(items.size(), kMostBatchRows), rows);
    for (const TermId item : items.first(rows.size())) {
      if (is_inline_integer(item)) {
        ids_.insert(item);
        has_integers_ = true;
      } else if (item == kNoTerm) {
        has_null_ = true;
      } else if (QueryTerms::is_loose(item) || !has_ready_text(item)) {
        has_others_ = true;
      }
    }
    for_each_text(
        items, rows, context,
        [](std::string_view text) { return TermParts(text).datatype.empty(); },
        [&](std::uint32_t row, bool is_plain) {
          if (is_plain && !QueryTerms::is_loose(items[row])) ids_.insert(items[row]);
          has_others_ = has_others_ || !is_plain;
        });
  }
}

bool ListIndex::ids_decide(TermId value) const noexcept {
  return !has_others_ && !QueryTerms::is_loose(value) &&
         (!has_integers_ || is_inline_integer(value));
}

void ListIndex::hash_by_value() {
  for (const TermId item : items_) {
    if (const std::optional<std::size_t> hash = equality_hash(item, context_)) {
      by_hash_.emplace_back(*hash, item);
    } else if (item != kNoTerm) {
      unhashed_.push_back(item);
    }
  }
  std::ranges::sort(by_hash_);
  by_hash_.erase(std::unique(by_hash_.begin(), by_hash_.end()), by_hash_.end());
  is_hashed_ = true;
}

std::optional<bool> ListIndex::includes(TermId value) {
  if (value == kNoTerm) return functions::includes(items_, value, context_);
  if (ids_.contains(value)) return true;
  const std::optional<bool> absent = has_null_ ? std::nullopt : std::optional(false);
  if (ids_decide(value)) return absent;

  const std::optional<std::size_t> hash = equality_hash(value, context_);
  if (!hash) return functions::includes(items_, value, context_);
  if (!is_hashed_) hash_by_value();
  for (auto entry = std::ranges::lower_bound(by_hash_, std::pair(*hash, kNoTerm));
       entry != by_hash_.end() && entry->first == *hash; ++entry) {
    if (graph_equal(value, entry->second, context_) == true) return true;
  }
  const std::optional<bool> found = functions::includes(unhashed_, value, context_);
  return found == false ? absent : found;
}

}  // namespace pathfinder::query::functions
