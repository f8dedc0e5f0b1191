#include "query/exec/paths/property_facts.hpp"

#include <span>

#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {

using rdf_store::InlineKind;
using rdf_store::TermId;

bool is_functional(const rdf_store::Snapshot& snapshot, TermId predicate) {
  const rdf_store::Counts counts = snapshot.counts(predicate);
  return counts.quads == counts.subjects;
}

InlineKind kind_of_objects(const rdf_store::Snapshot& snapshot, TermId predicate) {
  rdf_store::QuadCursor cursor(snapshot, rdf_store::Permutation::kPos);
  cursor.seek({predicate});
  const std::span<const rdf_store::Tuple> first = cursor.next();
  const InlineKind kind = first.empty() ? InlineKind::kNone : inline_kind(first.front()[1]);
  if (kind == InlineKind::kNone) return kind;
  cursor.seek({predicate}, TermId{bits_of(ids_of(kind).last) + 1});
  return cursor.next().empty() ? kind : InlineKind::kNone;
}

}  // namespace pathfinder::query::exec
