#pragma once

#include <span>
#include <vector>

#include "query/values/query_terms.hpp"

namespace pathfinder::query::exec {

/// The id that the store has for a term; else one that matches nothing there.
inline TermId stored_id(TermId id, QueryTerms& terms) {
  return QueryTerms::is_loose(id) ? terms.stored(id).value_or(kNoTerm) : id;
}

/// The same for a column. The result is the column itself or is in `room`.
inline std::span<const TermId> stored_ids(std::span<const TermId> column, QueryTerms& terms,
                                          std::vector<TermId>& room) {
  if (QueryTerms::are_stored(column)) return column;
  room.clear();
  for (const TermId id : column) room.push_back(stored_id(id, terms));
  return room;
}

}  // namespace pathfinder::query::exec
