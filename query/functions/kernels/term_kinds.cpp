#include "query/functions/kernels/term_kinds.hpp"

#include "query/functions/for_each_text.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

constexpr std::size_t kSlots = 8192;

constexpr std::size_t slot_of(TermId id) noexcept { return bits_of(id) % kSlots; }

}  // namespace

TermKinds::TermKinds(FunctionState& context)
    : context_(context),
      cached_ids_(kSlots, &context.budget),
      cached_kinds_(kSlots, &context.budget),
      column_(make_column<Value::Kind>(context)),
      misses_(make_column<std::uint32_t>(context)) {}

const Value::Kind* TermKinds::of(const TermId* ids, Rows rows) {
  std::size_t missed = 0;
  for (const std::uint32_t row : rows) {
    const TermId id = ids[row];
    const bool is_typed = has_inline_value(id) || id >= QueryTerms::kFirstList;
    column_[row] = is_typed ? Value::Kind::kTyped : cached_kinds_[slot_of(id)];
    misses_[missed] = row;
    missed += !is_typed && cached_ids_[slot_of(id)] != id ? 1 : 0;
  }
  if (missed == 0) return column_.data();
  for_each_text(
      {ids, rows.back() + 1}, {misses_.data(), missed}, context_,
      [](std::string_view text) { return Value::kind_of(TermParts(text)); },
      [&](std::uint32_t row, Value::Kind kind) {
        cached_ids_[slot_of(ids[row])] = ids[row];
        cached_kinds_[slot_of(ids[row])] = column_[row] = kind;
      });
  return column_.data();
}

}  // namespace pathfinder::query::functions::kernels
