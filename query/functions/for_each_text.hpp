#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"

namespace pathfinder::query::functions {

/// Whether the text of the term lies ready, and need not be spelled out.
constexpr bool has_ready_text(TermId id) noexcept {
  return id != kNoTerm && !has_inline_value(id) &&
         (id < QueryTerms::kFirstList || tag_of(id) == QueryTerms::kLooseText);
}

/// For each of `rows` whose id in `column` has a ready text, in order, calls
/// `use(row, judge(text))`. An id that repeats from the row before is mostly not judged again.
/// Neither function may read a term.
template <typename Judge, typename Use>
void for_each_text(std::span<const TermId> column, std::span<const std::uint32_t> rows,
                   FunctionState& context, Judge judge, Use use) {
  constexpr std::size_t kSlice = 256;
  std::array<TermId, kSlice> ids;
  std::array<std::string_view, kSlice> texts;
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    std::size_t count = 0;
    for (; end < rows.size() && count < kSlice; ++end) {
      const TermId id = column[rows[end]];
      if (has_ready_text(id) && (count == 0 || id != ids[count - 1])) ids[count++] = id;
    }
    if (count == 0) return;
    context.cancellation.check();
    context.terms.texts({ids.data(), count}, {texts.data(), count});

    std::size_t judged = 0;
    decltype(judge(texts[0])) verdict{};
    for (const std::uint32_t row : rows.subspan(first, end - first)) {
      if (judged < count && column[row] == ids[judged]) {
        verdict = judge(texts[judged++]);
      } else if (judged == 0 || column[row] != ids[judged - 1]) {
        continue;
      }
      use(row, verdict);
    }
  }
}

}  // namespace pathfinder::query::functions
