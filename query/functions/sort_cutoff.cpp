// The part of sort_key.hpp that rules rows out without making their keys.

#include <algorithm>
#include <cmath>
#include <compare>

#include "query/functions/for_each_text.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/sort_key.hpp"

namespace pathfinder::query::functions {
namespace {

/// Compares a text that may have escapes with one that has none. Unordered if an escape comes
/// before they differ.
std::partial_ordering compare_escaped(std::string_view escaped, std::string_view plain) noexcept {
  for (std::size_t i = 0; i < std::min(escaped.size(), plain.size()); ++i) {
    if (escaped[i] == '\\') return std::partial_ordering::unordered;
    if (escaped[i] != plain[i]) {
      return static_cast<unsigned char>(escaped[i]) <=> static_cast<unsigned char>(plain[i]);
    }
  }
  return escaped.size() <=> plain.size();
}

/// Unordered if the term would have to be decoded.
std::partial_ordering compare_text(const TermParts& term, Rank rank, const Value& cutoff,
                                   bool on_graph) {
  if (!term.datatype.empty()) return std::partial_ordering::unordered;
  const Rank own = term.kind == TermParts::Kind::kLiteral  ? Rank::kString
                   : term.kind == TermParts::Kind::kTriple ? Rank::kTriple
                   : term.kind == TermParts::Kind::kIri    ? Rank::kIri
                                                           : Rank::kBlank;
  if (own != rank) return compare_positions({own}, {rank}, on_graph);
  const bool sorts_by_text = own == Rank::kString || (own != Rank::kTriple && !on_graph);
  return sorts_by_text ? compare_escaped(term.value, cutoff.lexical())
                       : std::partial_ordering::unordered;
}

/// Like std::erase_if, with no branch on the outcome.
template <typename Predicate>
void drop_if(std::vector<std::uint32_t>& rows, Predicate drops) {
  std::size_t kept = 0;
  for (const std::uint32_t row : rows) {
    rows[kept] = row;
    kept += drops(row) ? 0 : 1;
  }
  rows.resize(kept);
}

}  // namespace

/// A path is given the rank after its own, which changes no comparison that is made here.
SortPosition position_of(const Value& value) {
  if (value.is_error()) return {Rank::kUnbound};
  if (value.kind() == Value::Kind::kBlank) return {Rank::kBlank};
  if (value.kind() == Value::Kind::kIri) return {Rank::kIri};
  if (value.kind() == Value::Kind::kTriple) return {Rank::kTriple};
  if (value.is_string()) return {Rank::kString};
  if (const auto* number = value.as<xsd::Number>()) {
    const double nearest = number->to_double();
    return std::isnan(nearest) ? SortPosition{Rank::kNaN} : SortPosition{Rank::kNumber, nearest};
  }
  if (const auto* truth = value.as<bool>()) return {Rank::kBoolean, *truth ? 1.0 : 0.0};
  if (const auto* moment = value.as<xsd::Moment>()) {
    return {Rank::kMoment, moment->instant().to_double()};
  }
  return {value.has_meaning() ? Rank::kDuration : Rank::kOther};
}

void drop_after_cutoff(std::span<const TermId> values, TermId cutoff, bool descending,
                       std::vector<std::uint32_t>& rows, Environment& environment) {
  // Most columns are of one kind, which the ids alone settle.
  if (const rdf_store::IdRange later = ids_after(cutoff, descending); later.first <= later.last) {
    const std::uint64_t first = bits_of(later.first);
    const std::uint64_t width = bits_of(later.last) - first;
    drop_if(rows, [=](std::uint32_t row) { return bits_of(values[row]) - first <= width; });
  }
  if (rows.empty() || QueryTerms::is_collection(cutoff)) return;

  FunctionState& context = environment.context();
  const Value& value = context.decode(cutoff);
  const SortPosition position = position_of(value);
  const bool on_graph = context.graph != nullptr;
  const auto is_after = [descending](std::partial_ordering order) {
    return descending ? std::is_lt(order) : std::is_gt(order);
  };
  bool has_texts = false;
  drop_if(rows, [&](std::uint32_t row) {
    const TermId id = values[row];
    if (has_inline_value(id))
      return is_after(compare_positions(inline_position(id), position, on_graph));
    has_texts = has_texts || id != kNoTerm;
    return id == kNoTerm && is_after(compare_positions({}, position, on_graph));
  });
  if (!has_texts) return;

  std::vector<std::uint8_t> is_dropped(rows.back() + 1);
  for_each_text(
      values, rows, context,
      [&](std::string_view text) {
        return is_after(compare_text(TermParts(text), position.rank, value, on_graph));
      },
      [&](std::uint32_t row, bool after) { is_dropped[row] = after ? 1 : 0; });
  drop_if(rows, [&](std::uint32_t row) { return is_dropped[row] != 0; });
}

}  // namespace pathfinder::query::functions
