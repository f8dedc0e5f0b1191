#include "query/store_ids.hpp"

#include <string_view>
#include <utility>

namespace pathfinder::query {

StoreIds::StoreIds(QueryTerms& terms, rdf_store::Transaction& transaction,
                   support::MemoryBudget& budget, std::function<bool(TermId)> is_of_row)
    : terms_(terms),
      transaction_(transaction),
      is_of_row_(std::move(is_of_row)),
      lasting_(&budget),
      of_row_(&budget) {}

TermId StoreIds::of(TermId id) {
  if (QueryTerms::is_stored(id)) return id;
  if (QueryTerms::is_loose(id)) return transaction_.intern(terms_.text(id));
  if (const auto parts = terms_.parts(id)) return transaction_.intern_triple(of(*parts));
  auto& known = is_of_row_ && is_of_row_(id) ? of_row_ : lasting_;
  const auto [entry, is_new] = known.try_emplace(id);
  if (is_new) {
    const std::string_view text = terms_.text(id);
    entry->second =
        text.starts_with("_:") ? transaction_.new_blank_node() : transaction_.intern(text);
  }
  return entry->second;
}

}  // namespace pathfinder::query
