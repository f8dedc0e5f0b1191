#include "query/functions/xsd/duration.hpp"

#include <array>
#include <cmath>
#include <span>

#include "query/functions/xsd/lexical.hpp"

namespace pathfinder::query::functions::xsd {
namespace {

struct Unit {
  char letter;
  int size;  ///< in months or in seconds
};

constexpr std::array<Unit, 2> kMonthUnits{{{'Y', 12}, {'M', 1}}};
constexpr std::array<Unit, 1> kDayUnits{{{'D', 86400}}};
constexpr std::array<Unit, 3> kTimeUnits{{{'H', 3600}, {'M', 60}, {'S', 1}}};

/// Keeps the arithmetic of reading far from the limit of Decimal.
constexpr std::size_t kMaxNumeralSize = 1000;

/// Takes fields such as "1Y2M" and adds them to `total`. False if there is none.
bool take_fields(std::string_view& text, std::span<const Unit> units, Decimal& total) {
  const std::size_t size = text.size();
  for (const Unit& unit : units) {
    std::string_view rest = text;
    const std::string_view numeral = unit.letter == 'S' ? take_numeral(rest) : take_digits(rest);
    if (numeral.empty() || numeral.size() > kMaxNumeralSize || !take(rest, unit.letter)) continue;
    total = total + *Decimal::parse(numeral) * Decimal(unit.size);
    text = rest;
  }
  return text.size() < size;
}

/// Writes the fields that are not zero, and leaves in `amount` what they could not hold.
void append_fields(Decimal& amount, std::span<const Unit> units, std::string& out) {
  for (const Unit& unit : units) {
    const Decimal size(unit.size);
    const Decimal count = unit.size == 1 ? amount : (amount.truncated() / size).truncated();
    if (count.sign() == 0) continue;
    out.append(count.to_string()) += unit.letter;
    amount = amount - count * size;
  }
}

Decimal rounded(const Decimal& value) { return Number::decimal(value).round().exact(); }

}  // namespace

std::optional<Duration> Duration::parse(Type type, std::string_view text) {
  const bool negative = take(text, '-');
  if (!take(text, 'P') || text.empty()) return {};
  Duration result{type};
  if (type != Type::kDayTime) take_fields(text, kMonthUnits, result.months);
  if (type != Type::kYearMonth) {
    take_fields(text, kDayUnits, result.seconds);
    if (take(text, 'T') && !take_fields(text, kTimeUnits, result.seconds)) return {};
  }
  if (!text.empty()) return {};
  return negative ? -result : result;
}

std::string Duration::canonical() const {
  if (months.sign() == 0 && seconds.sign() == 0) return type == Type::kYearMonth ? "P0M" : "PT0S";
  const bool negative = months.sign() < 0 || seconds.sign() < 0;
  Duration rest = negative ? -*this : *this;
  std::string text = negative ? "-P" : "P";
  append_fields(rest.months, kMonthUnits, text);
  append_fields(rest.seconds, kDayUnits, text);
  if (rest.seconds.sign() != 0) append_fields(rest.seconds, kTimeUnits, text += 'T');
  return text;
}

Duration Duration::cast(Type target) const {
  return {target, target == Type::kDayTime ? Decimal() : months,
          target == Type::kYearMonth ? Decimal() : seconds};
}

std::optional<Duration> add(const Duration& a, const Duration& b) {
  Duration sum{a.type == b.type ? a.type : Duration::Type::kDuration, a.months + b.months,
               a.seconds + b.seconds};
  if (sum.months.sign() * sum.seconds.sign() < 0) return {};
  return sum;
}

std::optional<Duration> multiply(const Duration& duration, const Number& factor) {
  const std::optional<Number> by = factor.cast(Number::Type::kDecimal);
  if (!by) return {};
  return Duration{duration.type, rounded(duration.months * by->exact()),
                  duration.seconds * by->exact()};
}

std::optional<Duration> divide(const Duration& duration, const Number& divisor) {
  if (!divisor.is_exact() && std::isinf(divisor.to_double())) return Duration{duration.type};
  const std::optional<Number> by = divisor.cast(Number::Type::kDecimal);
  if (!by || by->exact().sign() == 0) return {};
  return Duration{duration.type, rounded(duration.months / by->exact()),
                  duration.seconds / by->exact()};
}

std::optional<Number> divide(const Duration& a, const Duration& b) {
  const bool in_months = b.months.sign() != 0;
  const auto counted = in_months ? &Duration::months : &Duration::seconds;
  const auto other = in_months ? &Duration::seconds : &Duration::months;
  if ((a.*other).sign() != 0 || (b.*other).sign() != 0) return {};
  return divide(Number::decimal(a.*counted), Number::decimal(b.*counted));
}

}  // namespace pathfinder::query::functions::xsd
