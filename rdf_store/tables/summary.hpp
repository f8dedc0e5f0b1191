#pragma once

#include <cstdint>

#include "rdf_store/engine/records.hpp"
#include "rdf_store/format.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::rdf_store {

/// The one record that every commit writes.
struct Summary {
  std::uint64_t version = 0;
  std::uint64_t id_bound = 1;
  Counts counts;
  std::uint64_t named_quads = 0;
  std::uint64_t predicates = 0;
  std::uint64_t triple_terms = 0;
  /// The one that the store was made in, which decides which terms are inline.
  int format = kFormatVersion;

  static Summary read(const View& view);
  void write(RecordSink& sink) const;

  /// Whether `id` is an inline value, an entry of the dictionary or a triple term.
  [[nodiscard]] bool knows(TermId id) const noexcept {
    if (is_triple_term(id)) return bits_of(id) - bits_of(kFirstTripleTerm) < triple_terms;
    return (id != kNoTerm && bits_of(id) < id_bound) || is_inline(id, format);
  }
};

// The rows of the table of predicates.

constexpr Tuple tuple_of(const PredicateCounts& row) noexcept {
  return {row.predicate, TermId{row.counts.quads}, TermId{row.counts.subjects},
          TermId{row.counts.objects}};
}

constexpr PredicateCounts predicate_counts_of(const Tuple& tuple) noexcept {
  return {tuple[0], {bits_of(tuple[1]), bits_of(tuple[2]), bits_of(tuple[3])}};
}

}  // namespace pathfinder::rdf_store
