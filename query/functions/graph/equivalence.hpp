#pragma once

#include "query/functions/evaluator.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::functions {

/// Which terms DISTINCT and grouping take for the same. In SPARQL each is only itself. On a
/// property graph inline numbers of one value are, such as 1 and 1.0, also inside lists and maps.
class Equivalence {
 public:
  /// `environment` outlives this.
  explicit Equivalence(Environment& environment);

  /// The canonical id of one term that stands for all that are the same as `id`.
  TermId representative(TermId id) {
    id = terms_.canonical(id);
    return by_value_ && tag_of(id) > rdf_store::TermTag::kInteger ? of_value(id) : id;
  }
  /// Whether each of them is sure to stand for itself.
  [[nodiscard]] bool are_representatives(std::span<const TermId> ids) const noexcept {
    std::uint64_t bits = 0;
    for (const TermId id : ids) bits |= bits_of(id);
    return by_value_ ? tag_of(TermId{bits}) <= rdf_store::TermTag::kInteger
                     : QueryTerms::is_stored(TermId{bits});
  }

 private:
  TermId of_value(TermId canonical);
  TermId of_collection(TermId canonical);

  QueryTerms& terms_;
  bool by_value_;
  support::HashMap<TermId, TermId>
      collections_;  ///< those that would take long to go through again
};

}  // namespace pathfinder::query::functions
