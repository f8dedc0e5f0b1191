#include "query/functions/value_order.hpp"

#include <cmath>
#include <optional>
#include <utility>
#include <variant>

#include "query/functions/comparison.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/graph/comparison.hpp"
#include "rdf_store/format.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Moment;
using xsd::Number;

enum : ValueOrder::Family {
  kString = ValueOrder::kIdentity + 1,
  kBoolean,
  kExactNumber,
  kFloat,
  kDouble,
  kOffsetDateTime,  ///< these alone can be in doubt beside a date
  kFirstMoment
};

constexpr ValueOrder::Family family_of_moment(Moment::Fields fields, bool has_zone) {
  return kFirstMoment + 2 * static_cast<ValueOrder::Family>(fields) + (has_zone ? 1 : 0);
}

bool is_offset_date_time(const Value& value) {
  const auto* moment = value.as<Moment>();
  return moment != nullptr && moment->fields == Moment::kDateTime && moment->zone.value_or(0) != 0;
}

ValueOrder::Family family_of_inline(rdf_store::InlineKind kind) {
  using rdf_store::InlineKind;
  if (is_number(kind)) return is_double(kind) ? kDouble : kExactNumber;
  if (kind == InlineKind::kBoolean) return kBoolean;
  return family_of_moment(kind == InlineKind::kDate ? Moment::kDate : Moment::kDateTime,
                          kind == InlineKind::kUtcDateTime);
}

}  // namespace

ValueOrder::ValueOrder(Environment& environment)
    : utc_kind_(bits_of(ids_of(rdf_store::InlineKind::kUtcDateTime).first) & kKindMask),
      state_(environment.context()),
      left_(&state_.budget),
      right_(&state_.budget) {}

void ValueOrder::decode(TermId key, Value& value) {
  state_.decode(in_utc(key), value);
  if (!has_offset(key)) return;
  constexpr int kAnyOffset = 1;  // in minutes
  value.set(Moment::at(value.as<Moment>()->instant() + xsd::Decimal(60 * kAnyOffset), kAnyOffset)
                .value());
}

TermId ValueOrder::key_of_stored(TermId id) {
  if (id == kNoTerm) return id;
  state_.decode(id, left_);
  Meaning meaning = left_.meaning();
  const bool is_shifted = is_offset_date_time(left_);
  if (is_shifted) {
    auto& moment = std::get<Moment>(meaning);
    moment = Moment::at(moment.instant(), 0).value_or(moment);
  }
  if (left_.has_meaning()) {
    left_.set(std::move(meaning));
    text_.clear();
    left_.append_text(text_);
    if (const auto key = rdf_store::inline_id(text_, rdf_store::kFormatVersion))
      return is_shifted ? TermId{(bits_of(*key) & ~kKindMask) | kOffsetKind} : *key;
  }
  return state_.terms.canonical(id);
}

ValueOrder::Family ValueOrder::family_of(TermId key, Comparison comparison) {
  if (has_inline_value(key)) return family_of_inline(inline_kind(key));
  if (has_offset(key)) return kOffsetDateTime;
  state_.decode(key, left_);
  if (left_.is_error()) return kNever;
  if (is_offset_date_time(left_)) return kOffsetDateTime;
  if (const auto* number = left_.as<Number>()) {
    if (number->is_exact()) return kExactNumber;
    if (std::isnan(number->to_double())) return kNever;
    return number->type() == Number::Type::kFloat ? kFloat : kDouble;
  }
  if (const auto* moment = left_.as<Moment>())
    return family_of_moment(moment->fields, moment->zone.has_value());
  if (left_.as<bool>() != nullptr) return kBoolean;
  if (comparison != Comparison::kEqual) return left_.is_simple() ? Family{kString} : kUnordered;
  return left_.is_simple() || is_plainly_itself(left_.kind()) ? kIdentity : kUnordered;
}

bool ValueOrder::compares_ids(TermId a, TermId b) const noexcept {
  return state_.graph && !has_offset(a) && !has_offset(b);
}

std::optional<bool> ValueOrder::equality(TermId a, TermId b) {
  if (compares_ids(a, b)) return graph_equal(a, b, state_);
  decode(a, left_);
  decode(b, right_);
  return state_.graph ? graph_equal(left_, right_) : equal(left_, right_);
}

std::optional<std::partial_ordering> ValueOrder::ordering(TermId a, TermId b) {
  if (compares_ids(a, b)) return graph_order(a, b, state_);
  decode(a, left_);
  decode(b, right_);
  return state_.graph ? graph_order(left_, right_) : order(left_, right_);
}

std::optional<int> ValueOrder::compare_decoded(TermId a, TermId b) {
  const std::optional<std::partial_ordering> sign = ordering(a, b);
  if (!sign || *sign == std::partial_ordering::unordered) return {};
  return static_cast<int>(std::is_gt(*sign)) - static_cast<int>(std::is_lt(*sign));
}

bool ValueOrder::has_truth(TermId a, Comparison comparison, TermId b) {
  return comparison == Comparison::kEqual ? equality(a, b).has_value() : ordering(a, b).has_value();
}

bool ValueOrder::holds_decoded(TermId a, Comparison comparison, TermId b) {
  if (comparison != Comparison::kEqual) {
    const std::optional<int> sign = compare_decoded(a, b);
    return sign && functions::holds(comparison, *sign) &&
           (functions::holds(comparison, 0) || state_.graph || !may_coincide(left_, right_));
  }
  return equality(a, b).value_or(false);
}

}  // namespace pathfinder::query::functions
