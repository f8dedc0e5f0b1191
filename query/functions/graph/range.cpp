#include "query/functions/graph/range.hpp"

#include <fmt/core.h>

#include <array>
#include <optional>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/collections.hpp"
#include "query/functions/numbers.hpp"

namespace pathfinder::query::functions {
namespace {

TermId id_of(std::int64_t value, QueryTerms::Scratch& scratch) {
  return rdf_store::fits_inline(value) ? rdf_store::integer_id(value)
                                       : add_number(xsd::Number::integer(value), scratch);
}

/// Empty if an argument is null.
std::optional<Range> range_of(Call& call) {
  const std::optional<std::int64_t> first = position_of(call, call.id(0));
  const std::optional<std::int64_t> last = position_of(call, call.id(1));
  const std::optional<std::int64_t> step = call.size() > 2 ? position_of(call, call.id(2)) : 1;
  if (!first || !last || !step) return {};
  if (*step == 0) call.fail("the step of a range is 0", "give 1 to count up, or -1 to count down");
  return Range{*first, *last, *step};
}

Operand bounds(Call& call) {
  const std::optional<Range> range = range_of(call);
  if (!range) return kError;
  QueryTerms::Scratch& scratch = call.scratch();
  return {scratch.add_list(std::array{id_of(range->first, scratch), id_of(range->last, scratch),
                                      id_of(range->step, scratch)})};
}

Operand listed(Call& call) {
  const std::optional<Range> range = range_of(call);
  if (!range) return kError;
  if (range->size() > QueryTerms::kMaxItems) {
    call.fail(fmt::format("this range has more than the limit of {} items", QueryTerms::kMaxItems),
              "give it a longer step, or take its items as rows with UNWIND range(...)");
  }
  const auto size = static_cast<std::size_t>(range->size());
  std::pmr::vector<TermId> items(&call.context().budget);
  items.reserve(size);
  for (std::size_t i = 0; i < size; ++i) {
    if (i % kMostBatchRows == 0) call.context().cancellation.check();
    items.push_back(range->at(i, call.scratch()));
  }
  return {call.scratch().add_list(items)};
}

}  // namespace

Range Range::of(TermId bounds, Environment& environment) {
  const auto part = [&](std::size_t index) {
    const TermId id = environment.context().terms.items(bounds)[index];
    return read_number(id, environment).value().exact().to_int64().value();
  };
  return {part(0), part(1), part(2)};
}

__int128_t Range::size() const noexcept {
  const bool leads_away = first != last && (last < first) != (step < 0);
  return leads_away ? 0 : (__int128_t{last} - first) / step + 1;
}

TermId Range::at(std::uint64_t index, QueryTerms::Scratch& scratch) const {
  return id_of(static_cast<std::int64_t>(first + __int128_t{step} * index), scratch);
}

std::vector<Function> range_functions() {
  using algebra::graph_function;
  return {
      {graph_function("range"), 2, 3, listed},
      {graph_function(Range::kBounds), 2, 3, bounds},
  };
}

}  // namespace pathfinder::query::functions
