#include "query/values/term_table.hpp"

#include <string>

#include "query/values/query_terms.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query {

TermTable::TermTable(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget)
    : format_(snapshot.format()),
      reader_(snapshot),
      arena_(budget),
      local_texts_(&budget),
      ids_(&budget) {}

TermId TermTable::intern(std::string_view text) {
  if (const auto id = rdf_store::inline_id(text, format_)) return *id;
  if (const auto known = ids_.find(text); known != ids_.end()) return known->second;

  text = arena_.copy(text);
  std::optional<TermId> id = text.starts_with('_') ? new_blank() : stored(text);
  if (!id) id = add_local(text);
  ids_.emplace(text, *id);
  return *id;
}

TermId TermTable::new_blank() {
  // The store's labels start with "b".
  return add_local(arena_.copy("_:q" + std::to_string(local_texts_.size())));
}

TermId TermTable::add_local(std::string_view text) {
  local_texts_.push_back(text);
  return rdf_store::make_id(QueryTerms::kLocal, local_texts_.size() - 1);
}

}  // namespace pathfinder::query
