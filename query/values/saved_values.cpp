#include "query/values/saved_values.hpp"

#include <algorithm>
#include <memory>

#include "query/values/loose.hpp"

namespace pathfinder::query {
namespace {

/// In bytes. To copy a smaller value again is as quick as to look for an earlier copy.
constexpr std::size_t kLarge = 256;
constexpr std::size_t kCellsOfStep = 4;

}  // namespace

SavedValues::SavedValues(support::MemoryBudget& budget)
    : budget_(budget), arena_(budget), entries_(&budget), reifiers_(&budget) {}

void SavedValues::rename_edge(const rdf_store::TripleIds& triple, TermId reifier) {
  reifiers_.emplace(triple, reifier);
}

TermId SavedValues::reifier_of(const rdf_store::TripleIds& triple) const noexcept {
  const auto found = reifiers_.find(triple);
  return found == reifiers_.end() ? kNoTerm : found->second;
}

SavedValues::Cell SavedValues::add(std::string_view text) {
  return add({Kind::kText, text.size() > kLarge, arena_.copy(text), {}});
}

SavedValues::Cell SavedValues::add(Kind kind, std::span<const Cell> cells) {
  auto* const copy = static_cast<Cell*>(arena_.allocate(cells.size_bytes()));
  std::uninitialized_copy(cells.begin(), cells.end(), copy);
  const bool holds_large = std::ranges::any_of(cells, [&](Cell cell) {
    const Entry* const entry = entry_of(cell);
    return entry != nullptr && (entry->is_large || !entry->cells.empty());
  });
  return add({kind, holds_large || cells.size_bytes() > kLarge, {}, {copy, cells.size()}});
}

SavedValues::Cell SavedValues::add(const Entry& entry) {
  entries_.push_back(entry);
  return Cell{bits_of(make_id(QueryTerms::kLocal, entries_.size() - 1))};
}

const SavedValues::Entry* SavedValues::entry_of(Cell cell) const noexcept {
  const TermId id{static_cast<std::uint64_t>(cell)};
  return QueryTerms::is_stored(id) ? nullptr : &entries_[payload_of(id)];
}

SavedValues::Saver::Saver(SavedValues& values, QueryTerms& terms)
    : values_(values), terms_(terms), known_(&values.budget_) {}

SavedValues::Cell SavedValues::Saver::save(TermId id) {
  if (tag_of(id) == QueryTerms::kLooseText && loose::text(id).size() > kLarge)
    id = terms_.canonical(id);
  if (QueryTerms::is_stored(id)) return cell_of(id);
  if (const auto found = known_.find(id); found != known_.end()) return found->second;
  const Cell cell = save_new(terms_.as_found(id));
  // A list that is kept holds on to its id, which no other value can then have.
  if (!QueryTerms::is_loose(id) ||
      (QueryTerms::is_collection(id) && values_.entry_of(cell)->is_large))
    known_.emplace(terms_.keep(id), cell);
  return cell;
}

SavedValues::Cell SavedValues::Saver::save_new(TermId id) {
  if (QueryTerms::is_list(id)) return values_.add(Kind::kList, save_all(terms_.items(id)));
  if (QueryTerms::is_map(id)) return values_.add(Kind::kMap, save_all(terms_.items(id)));
  if (const auto parts = terms_.parts(id)) return values_.add(Kind::kTriple, save_all(*parts));
  if (!loose::is_path(id)) return values_.add(terms_.text(id));
  const PathView path = loose::path(id);
  std::pmr::vector<TermId> ids({path.start()}, &values_.budget_);
  for (std::size_t i = 0; i < path.length(); ++i) {
    const PathStep step = path.step(i);
    ids.insert(ids.end(),
               {step.predicate, step.reifier, rdf_store::boolean_id(step.backwards), step.to});
  }
  return values_.add(Kind::kPath, save_all(ids));
}

std::pmr::vector<SavedValues::Cell> SavedValues::Saver::save_all(std::span<const TermId> ids) {
  std::pmr::vector<Cell> cells(&values_.budget_);
  cells.reserve(ids.size());
  for (const TermId id : ids) cells.push_back(save(id));
  return cells;
}

SavedValues::Restorer::Restorer(const SavedValues& values, QueryTerms& terms)
    : values_(values), terms_(terms), large_(&values.budget_) {}

TermId SavedValues::Restorer::restore(Cell cell, QueryTerms::Scratch& scratch) {
  const Entry* const entry = values_.entry_of(cell);
  if (entry == nullptr) return renamed(TermId{static_cast<std::uint64_t>(cell)});
  if (!entry->is_large) return restore_new(cell, scratch);
  if (const auto found = large_.find(cell); found != large_.end()) return found->second;
  const TermId id = terms_.keep(restore_new(cell, scratch));
  large_.emplace(cell, id);
  return id;
}

TermId SavedValues::Restorer::restore_new(Cell cell, QueryTerms::Scratch& scratch) {
  const Entry entry = *values_.entry_of(cell);
  if (entry.kind == Kind::kText)
    return entry.text.starts_with('"') ? scratch.add(entry.text) : terms_.intern(entry.text);
  if (entry.kind == Kind::kPath) return restore_path(entry.cells, scratch);
  std::pmr::vector<TermId> ids(&values_.budget_);
  ids.reserve(entry.cells.size());
  for (const Cell item : entry.cells) ids.push_back(restore(item, scratch));
  if (entry.kind == Kind::kTriple) return renamed(terms_.triple({ids[0], ids[1], ids[2]}));
  if (entry.kind == Kind::kList) return scratch.add_list(ids);
  for (std::size_t key = 0; key < ids.size(); key += 2) ids[key] = terms_.canonical(ids[key]);
  return scratch.add_map(ids);
}

TermId SavedValues::Restorer::restore_path(std::span<const Cell> cells,
                                           QueryTerms::Scratch& scratch) {
  const auto at = [&](std::size_t i) { return terms_.canonical(restore(cells[i], scratch)); };
  const std::size_t length = cells.size() / kCellsOfStep;
  PathBuffer path(values_.budget_);
  TermId from = at(0);
  path.start(from, length);
  for (std::size_t step = 0; step < length; ++step) {
    const std::size_t first = 1 + step * kCellsOfStep;
    const TermId type = at(first);
    const bool backwards = at(first + 2) == rdf_store::boolean_id(true);
    const TermId to = at(first + 3);
    path.set_step(step, type, backwards, to);
    TermId reifier = at(first + 1);
    if (reifier == kNoTerm)
      reifier = values_.reifier_of({backwards ? to : from, type, backwards ? from : to});
    if (reifier != kNoTerm) path.set_reifier(step, reifier);
    from = to;
  }
  return scratch.add_path(path.view());
}

TermId SavedValues::Restorer::renamed(TermId id) {
  if (values_.reifiers_.empty() || !QueryTerms::is_triple(id)) return id;
  const TermId reifier = values_.reifier_of(*terms_.parts(id));
  return reifier == kNoTerm ? id : reifier;
}

}  // namespace pathfinder::query
