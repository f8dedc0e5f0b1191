#include "query/functions/graph/equivalence.hpp"

#include <algorithm>
#include <cmath>

#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"

namespace pathfinder::query::functions {
namespace {

/// The integer with the value of an inline number, or else the id of the kind kDouble. Every inline
/// numeral is in the range of those.
TermId of_number(TermId id) noexcept {
  using namespace rdf_store;
  const double value = nearest_double(id);
  if (value == std::trunc(value)) return integer_id(static_cast<std::int64_t>(value));
  const std::int64_t size = std::bit_cast<std::int64_t>(std::abs(value)) - kDoubleExponentShift;
  const auto code = static_cast<std::uint64_t>((value < 0 ? -size : size) + kDoubleBias);
  return make_id(TermTag::kDouble, code << spelling_bits(InlineKind::kDouble));
}

}  // namespace

Equivalence::Equivalence(Environment& environment)
    : terms_(environment.context().terms),
      by_value_(environment.property_graph() != nullptr),
      collections_(&terms_.budget()) {}

TermId Equivalence::of_value(TermId canonical) {
  if (is_number(inline_kind(canonical))) return of_number(canonical);
  return QueryTerms::is_collection(canonical) ? of_collection(canonical) : canonical;
}

TermId Equivalence::of_collection(TermId canonical) {
  constexpr std::size_t kFewItems = 16;
  const std::span<const TermId> items = terms_.items(canonical);
  if (items.size() <= kFewItems && are_representatives(items)) return canonical;
  if (const auto known = collections_.find(canonical); known != collections_.end())
    return known->second;
  std::pmr::vector<TermId> same(items.begin(), items.end(), &terms_.budget());
  for (TermId& item : same) item = representative(item);
  QueryTerms::Scratch scratch(terms_);
  const TermId id = terms_.canonical(QueryTerms::is_list(canonical) ? scratch.add_list(same)
                                                                    : scratch.add_map(same));
  return collections_[canonical] = id;
}

}  // namespace pathfinder::query::functions
