#include "query/functions/sort_key.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "query/functions/comparison.hpp"
#include "query/functions/for_each_text.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/graph/comparison.hpp"
#include "query/functions/graph/value_type.hpp"
#include "query/functions/inline_order.hpp"
#include "support/byte_size.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Decimal;

/// Where a number lies from the double that is nearest to it.
enum class Side : char { kBelow, kAt, kAbove };

constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63;

/// The first byte of a key.
void append(Rank rank, std::string& key) { key += static_cast<char>(rank); }

void append_big_endian(std::uint64_t bits, std::string& key) {
  std::array<char, 8> bytes;
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(bits >> (56 - 8 * i));
  key.append(bytes.data(), bytes.size());
}

/// A text ends with the bytes 0 0; a zero byte within it becomes 0 1.
void append_text(std::string_view text, std::string& key) {
  for (std::size_t zero = 0; (zero = text.find('\0')) != std::string_view::npos;) {
    key.append(text.substr(0, zero + 1)) += '\1';
    text.remove_prefix(zero + 1);
  }
  key.append(text).append(2, '\0');
}

void append_real(double value, Side side, std::string& key) {
  const auto bits = std::bit_cast<std::uint64_t>(value == 0 ? 0.0 : value);
  append_big_endian((bits & kSignBit) != 0 ? ~bits : bits | kSignBit, key);
  key += static_cast<char>(side);
}

Side side_of(const Decimal& value, double nearest) {
  if (std::isinf(nearest)) return nearest > 0 ? Side::kBelow : Side::kAbove;
  if (value.is_whole() && std::abs(nearest) < 0x1p53) return Side::kAt;
  const std::strong_ordering order = value <=> Decimal::exactly(nearest);
  return std::is_lt(order) ? Side::kBelow : std::is_gt(order) ? Side::kAbove : Side::kAt;
}

/// The nearest double decides nearly every comparison, and lets all numeric types mix. The digits
/// follow only for a value that no double has; those on one side of a double have one sign.
void append_exact(const Decimal& value, std::string& key) {
  const double nearest = value.to_double();
  const Side side = side_of(value, nearest);
  append_real(nearest, side, key);
  if (side == Side::kAt) return;

  const std::size_t start = key.size();
  const std::string digits = value.digits();
  append_big_endian(kSignBit + digits.size() - value.scale(), key);
  key.append(digits) += '\0';
  if (value.sign() > 0) return;
  for (std::size_t i = start; i < key.size(); ++i) key[i] = static_cast<char>(~key[i]);
}

void append_number(const xsd::Number& number, std::string& key) {
  if (!number.is_exact() && std::isnan(number.to_double())) return append(Rank::kNaN, key);
  append(Rank::kNumber, key);
  if (number.is_exact()) return append_exact(number.exact(), key);
  append_real(number.to_double(), Side::kAt, key);
}

void append_typed(const Value& value, std::string& key) {
  const support::Overloaded cases{[&](std::monostate) {
                                    append(Rank::kOther, key);
                                    append_text(value.lexical(), key);
                                    append_text(value.datatype(), key);
                                  },
                                  [&](bool truth) {
                                    append(Rank::kBoolean, key);
                                    key += static_cast<char>(truth);
                                  },
                                  [&](const xsd::Number& number) { append_number(number, key); },
                                  [&](const xsd::Moment& moment) {
                                    append(Rank::kMoment, key);
                                    append_exact(moment.instant(), key);
                                    key += static_cast<char>(moment.fields);
                                  },
                                  [&](const xsd::Duration& duration) {
                                    append(Rank::kDuration, key);
                                    append_exact(rank(duration), key);
                                    append_exact(duration.months, key);
                                  }};
  std::visit(cases, value.meaning());
}

void append_rdf_key(TermId id, FunctionState& context, std::string& key) {
  if (const auto parts = context.terms.parts(id)) {
    append(Rank::kTriple, key);
    for (const TermId part : *parts) append_rdf_key(part, context, key);
    return;
  }
  const Value& value = context.decode(id);
  switch (value.kind()) {
    case Value::Kind::kError:
      return append(Rank::kUnbound, key);
    case Value::Kind::kBlank:
    case Value::Kind::kIri:
      append(value.kind() == Value::Kind::kIri ? Rank::kIri : Rank::kBlank, key);
      return append_text(value.lexical(), key);
    case Value::Kind::kString:
    case Value::Kind::kTagged:
      append(Rank::kString, key);
      append_text(value.lexical(), key);
      for (const char c : value.language()) key += absl::ascii_tolower(c);
      key += '\0';
      return;
    case Value::Kind::kTriple:
    case Value::Kind::kTyped:
      break;
  }
  const std::size_t path_size = value.is_path() ? context.terms.path(id).term_count() : 0;
  if (path_size == 0) return append_typed(value, key);
  append(Rank::kPath, key);
  append_big_endian(path_size, key);
  append_text(value.lexical(), key);
}

void append_graph_key(TermId id, FunctionState& context, std::string& key);

/// Ends with a byte that is below the first of any key.
void append_items(std::span<const TermId> items, FunctionState& context, std::string& key) {
  support::Reservation charge(context.budget);
  for (const TermId item : items) {
    context.cancellation.check();
    append_graph_key(item, context, key);
    if (key.capacity() > std::max(charge.size(), support::kMebibyte)) charge.resize(key.capacity());
  }
  key += '\0';
}

void append_map(std::span<const TermId> items, FunctionState& context, std::string& key) {
  std::vector<std::pair<std::string, TermId>> entries;
  for (std::size_t i = 0; i < items.size(); i += 2)
    entries.emplace_back(context.decode(items[i]).lexical(), items[i + 1]);
  std::ranges::sort(entries);
  append_big_endian(entries.size(), key);
  std::vector<TermId> values;
  for (const auto& [name, value] : entries) {
    append_text(name, key);
    values.push_back(value);
  }
  append_items(values, context, key);
}

void append_path(PathView path, std::string& key) {
  for (std::size_t i = 0; i < path.term_count(); ++i) {
    append_big_endian(bits_of(path.term(i)), key);
    append_big_endian(bits_of(path.reifier_of(i)), key);
  }
  append_big_endian(bits_of(kNoTerm), key);
}

void append_graph_key(TermId id, FunctionState& context, std::string& key) {
  const auto append_type = [&](ValueType type) {
    key += static_cast<char>(1 + static_cast<int>(type));
  };
  const rdf_store::InlineKind kind = inline_kind(id);
  if (is_double(kind) ||
      (kind == rdf_store::InlineKind::kInteger && std::abs(nearest_double(id)) < 0x1p53)) {
    append_type(ValueType::kNumber);
    append(Rank::kNumber, key);
    return append_real(nearest_double(id), Side::kAt, key);
  }
  // Most other keys are of literals too, which need be decoded only once.
  if (has_inline_value(id) || has_ready_text(id)) {
    const Value& value = context.decode(id);
    if (value.is_string() || value.has_meaning()) {
      append_type(type_of(value));
      if (value.is_string()) return append_text(value.lexical(), key);
      const std::size_t rank = key.size();
      append_typed(value, key);
      if (key[rank] == static_cast<char>(Rank::kNaN)) key[rank] = static_cast<char>(Rank::kOther);
      return;
    }
  }
  const ValueType type = type_of(id, context);
  append_type(type);
  if (type == ValueType::kList) return append_items(context.terms.items(id), context, key);
  if (type == ValueType::kMap) return append_map(context.terms.items(id), context, key);
  if (type == ValueType::kPath) return append_path(context.terms.path(id), key);
  if (type != ValueType::kNode && type != ValueType::kEdge) return append_rdf_key(id, context, key);
  for (const TermId part : element_position(id, context.terms))
    append_big_endian(bits_of(part), key);
}

}  // namespace

void append_sort_key(TermId id, Environment& environment, std::string& key) {
  FunctionState& context = environment.context();
  if (context.graph) return append_graph_key(id, context, key);
  append_rdf_key(id, context, key);
}

}  // namespace pathfinder::query::functions
