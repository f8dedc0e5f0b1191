#include "query/values/term_table.hpp"

#include <algorithm>
#include <string>

#include "query/values/collection.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query {

TermTable::TermTable(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget)
    : format_(snapshot.format()),
      arena_(budget),
      local_texts_(&budget),
      ids_(&budget),
      local_triples_(&budget),
      triple_ids_(&budget),
      found_paths_(&budget),
      collections_(&budget) {}

void TermTable::share() {
  if (!mutex_) mutex_.emplace();
}

std::unique_lock<std::mutex> TermTable::lock() const {
  return mutex_ ? std::unique_lock(*mutex_) : std::unique_lock<std::mutex>();
}

TermId TermTable::intern(std::string_view text, rdf_store::TermReader& store) {
  if (const auto id = rdf_store::inline_id(text, format_)) return *id;
  if (const auto known = find(text)) return *known;
  // This may wait for the disk, so others go on meanwhile, and may intern the same text.
  const std::optional<TermId> stored = store.find(text);

  const auto held = lock();
  if (mutex_) {
    if (const auto known = ids_.find(text); known != ids_.end()) return known->second;
  }
  text = arena_.copy(text);
  const TermId id = stored ? *stored : text.starts_with('_') ? add_blank() : add_local(text);
  ids_.emplace(text, id);
  return id;
}

std::optional<TermId> TermTable::find(std::string_view text) const {
  const auto held = lock();
  const auto known = ids_.find(text);
  return known != ids_.end() ? std::optional(known->second) : std::nullopt;
}

std::size_t TermTable::HashItems::operator()(TermId collection) const noexcept {
  const std::span<const TermId> items = Collection::of(collection).items();
  return boost::hash_range(items.begin(), items.end());
}

bool TermTable::SameItems::operator()(TermId a, TermId b) const noexcept {
  return QueryTerms::is_list(a) == QueryTerms::is_list(b) &&
         std::ranges::equal(Collection::of(a).items(), Collection::of(b).items());
}

TermId TermTable::intern_collection(TermId id, QueryTerms::Scratch& keeper) {
  const auto held = lock();
  if (const auto known = collections_.find(id); known != collections_.end()) return *known;
  return *collections_.insert(Collection::as_canonical(keeper.copy(id))).first;
}

TermId TermTable::new_blank() {
  const auto held = lock();
  return add_blank();
}

TermId TermTable::intern_triple(const rdf_store::TripleIds& parts) {
  const auto held = lock();
  if (const auto known = triple_ids_.find(parts); known != triple_ids_.end()) return known->second;
  const TermId id{bits_of(QueryTerms::kFirstLocalTriple) + local_triples_.size()};
  local_triples_.push_back(parts);
  triple_ids_.emplace(parts, id);
  return id;
}

rdf_store::TripleIds TermTable::parts(TermId triple) const {
  const auto held = lock();
  return local_triples_[bits_of(triple) - bits_of(QueryTerms::kFirstLocalTriple)];
}

std::string_view TermTable::text(TermId id) const {
  const auto held = lock();
  return local_texts_[rdf_store::payload_of(id)];
}

void TermTable::add_found_path(TermId id, TermId path) {
  const auto held = lock();
  found_paths_.emplace(id, path);
}

std::optional<TermId> TermTable::found_path(TermId id) const {
  const auto held = lock();
  const auto found = found_paths_.find(id);
  if (found == found_paths_.end()) return {};
  return found->second;
}

QueryTerms::Scratch& TermTable::add_scratch(QueryTerms& terms) {
  const auto held = lock();
  return scratches_.emplace_front(terms);
}

TermId TermTable::add_blank() {
  // The store's labels start with "b".
  return add_local(arena_.copy("_:q" + std::to_string(local_texts_.size())));
}

TermId TermTable::add_local(std::string_view text) {
  local_texts_.push_back(text);
  return rdf_store::make_id(QueryTerms::kLocal, local_texts_.size() - 1);
}

}  // namespace pathfinder::query
