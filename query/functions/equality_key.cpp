#include "query/functions/equality_key.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <string>

#include "query/functions/for_each_text.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"
#include "rdf_store/term_identity.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::InlineKind;
using xsd::Decimal;
using xsd::Number;

/// Keeps the keys of different meanings apart.
///
/// Beside a float, a number is rounded to a float; beside any other number it is not. So floats and
/// the rest are filed apart, and only a float seeks the rest by their rounding.
enum class Salt : std::uint8_t {
  kFine = 1,  ///< a number that is no float, by its nearest double
  kCoarse,    ///< the same, by its nearest float
  kFloat,
  kNaN,
  kBoolean,
  kMilliseconds,
  kInstant,
  kDuration,
  kText,
  kTriple,
  kCollection,
};

/// The finaliser of SplitMix64.
constexpr std::uint64_t mix(std::uint64_t bits) noexcept {
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

constexpr TermId key(Salt salt, std::uint64_t bits) noexcept {
  const std::uint64_t hash = mix(bits ^ mix(static_cast<std::uint64_t>(salt)));
  return make_id(rdf_store::TermTag::kInteger, payload_of(TermId{hash}));
}

TermId real_key(Salt salt, double value) noexcept {
  return key(salt, std::bit_cast<std::uint64_t>(value == 0 ? 0.0 : value));
}

EqualityKeys one_key(Salt salt, std::uint64_t bits) noexcept { return {{key(salt, bits)}, 1}; }

EqualityKeys non_float_keys(double fine, double coarse, JoinSide side) noexcept {
  const Salt salt = side == JoinSide::kBuild ? Salt::kCoarse : Salt::kFloat;
  return {{real_key(Salt::kFine, fine), real_key(salt, coarse)}, 2};
}

EqualityKeys number_keys(const Number& number, JoinSide side) {
  const double value = number.to_double();
  if (std::isnan(value)) return one_key(Salt::kNaN, 0);
  if (number.type() != Number::Type::kFloat) {
    return non_float_keys(value, number.cast(Number::Type::kFloat)->to_double(), side);
  }
  if (side == JoinSide::kBuild) return {{real_key(Salt::kFloat, value)}, 1};
  return {{real_key(Salt::kCoarse, value), real_key(Salt::kFloat, value)}, 2};
}

std::uint64_t hash_of(const Decimal& value) { return std::hash<std::string>()(value.to_string()); }

EqualityKeys instant_keys(const Decimal& seconds) {
  const auto whole = seconds.scale() <= 3 ? (seconds * Decimal(1000)).to_int64() : std::nullopt;
  return whole ? one_key(Salt::kMilliseconds, static_cast<std::uint64_t>(*whole))
               : one_key(Salt::kInstant, hash_of(seconds));
}

EqualityKeys text_keys(std::string_view text) noexcept {
  return one_key(Salt::kText, rdf_store::term_hash(text));
}

EqualityKeys decoded_keys(TermId id, JoinSide side, FunctionState& context) {
  const Value& value = context.decode(id);
  if (const auto* number = value.as<Number>()) return number_keys(*number, side);
  if (const auto* truth = value.as<bool>()) return one_key(Salt::kBoolean, *truth ? 1 : 0);
  if (const auto* moment = value.as<xsd::Moment>()) return instant_keys(moment->instant());
  if (const auto* duration = value.as<xsd::Duration>()) {
    return one_key(Salt::kDuration, mix(hash_of(duration->months)) + hash_of(duration->seconds));
  }
  return text_keys(context.terms.text(id));
}

TermId key_of_str(std::string_view text, std::string& room) {
  if (text.starts_with('"')) return text_keys(text.substr(0, text.rfind('"') + 1)).keys[0];
  if (text.starts_with('<') && text.find('\\') == std::string_view::npos) {
    room.assign(text);
    room.front() = room.back() = '"';
  } else {
    room = to_text(rdf_store::Term::literal(rdf_store::from_text(text).value));
  }
  return text_keys(room).keys[0];
}

/// `of_text` gives the one key of a term whose text lies ready, or kNoTerm to leave it to `of_id`.
template <typename OfText, typename OfId>
void list_keys(std::span<const TermId> values, FunctionState& context, OfText of_text, OfId of_id,
               KeyedRows& out) {
  select_all(values.size(), out.rows);
  out.keys.assign(values.size(), kNoTerm);
  for_each_text(values, out.rows, context, of_text,
                [&](std::uint32_t row, TermId key) { out.keys[row] = key; });
  if (std::ranges::find(out.keys, kNoTerm) == out.keys.end()) return;

  const std::vector<TermId> by_text = out.keys;
  out.rows.clear();
  out.keys.clear();
  for (std::uint32_t row = 0; row < values.size(); ++row) {
    const EqualityKeys found =
        by_text[row] != kNoTerm ? EqualityKeys{{by_text[row]}, 1} : of_id(values[row]);
    for (std::size_t i = 0; i < found.size; ++i) {
      out.rows.push_back(row);
      out.keys.push_back(found.keys[i]);
    }
  }
}

/// Only then can a number and its nearest double round to different floats.
bool is_halfway_between_floats(double value) noexcept {
  constexpr std::uint64_t kHalf = std::uint64_t{1} << 28;
  return (std::bit_cast<std::uint64_t>(value) & (2 * kHalf - 1)) == kHalf;
}

}  // namespace

EqualityKeys equality_keys(TermId id, JoinSide side, Environment& environment) {
  if (id == kNoTerm) return {{}, 0};
  FunctionState& context = environment.context();
  const InlineKind kind = inline_kind(id);
  if (is_number(kind)) {
    const double value = nearest_double(id);
    if (is_halfway_between_floats(value)) return decoded_keys(id, side, context);
    return non_float_keys(value, static_cast<float>(value), side);
  }
  if (kind == InlineKind::kBoolean) return one_key(Salt::kBoolean, payload_of(id));
  if (kind != InlineKind::kNone) {
    return one_key(Salt::kMilliseconds, static_cast<std::uint64_t>(inline_instant(id)));
  }
  if (QueryTerms::is_collection(id)) {
    // A property graph has no xsd:float, so the first key of each is the same on both sides.
    std::uint64_t hash = 0;
    for (const TermId item : context.terms.items(id))
      hash = mix(hash) + bits_of(equality_keys(item, side, environment).keys[0]);
    return one_key(Salt::kCollection, hash);
  }
  if (const auto parts = context.terms.parts(id)) {
    // Only the object is compared by value.
    const std::uint64_t start = mix(mix(bits_of((*parts)[0])) + bits_of((*parts)[1]));
    EqualityKeys keys = equality_keys((*parts)[2], side, environment);
    for (TermId& each : keys.keys) each = key(Salt::kTriple, start + bits_of(each));
    return keys;
  }
  const std::string_view text = context.terms.text(id);
  return may_equal_other_terms(text) ? decoded_keys(id, side, context) : text_keys(text);
}

void list_equality_keys(std::span<const TermId> values, JoinSide side, Environment& environment,
                        KeyedRows& out) {
  list_keys(
      values, environment.context(),
      [](std::string_view text) {
        return may_equal_other_terms(text) ? kNoTerm : text_keys(text).keys[0];
      },
      [&](TermId id) { return equality_keys(id, side, environment); }, out);
}

void list_keys_of_str(std::span<const TermId> values, Environment& environment, KeyedRows& out) {
  std::string room;
  const auto of_text = [&](std::string_view text) { return key_of_str(text, room); };
  const auto of_id = [&](TermId id) {
    return id == kNoTerm ? EqualityKeys{}
                         : EqualityKeys{{of_text(environment.context().terms.text(id))}, 1};
  };
  list_keys(values, environment.context(), of_text, of_id, out);
}

}  // namespace pathfinder::query::functions
