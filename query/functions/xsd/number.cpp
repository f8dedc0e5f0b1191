#include "query/functions/xsd/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "query/functions/xsd/lexical.hpp"

namespace pathfinder::query::functions::xsd {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Whether a numeral that no floating-point number can hold is too large rather than too small.
bool overflows(std::string_view mantissa, bool negative_exponent, std::string_view exponent) {
  const auto point = static_cast<Int128>(std::min(mantissa.find('.'), mantissa.size()));
  const auto first_digit = static_cast<Int128>(mantissa.find_first_not_of("0."));
  const Decimal shift = Decimal::parse(exponent).value_or(Decimal());
  return (negative_exponent ? -shift : shift) >= Decimal(first_digit - point);
}

template <typename Real>
std::optional<double> parse_real(std::string_view text) {
  if (text == "NaN") return std::numeric_limits<double>::quiet_NaN();
  const double sign = take_sign(text) ? -1 : 1;
  if (text == "INF") return sign * kInfinity;

  std::string_view rest = text;
  const std::string_view mantissa = take_numeral(rest);
  const bool scientific = take(rest, 'e') || take(rest, 'E');
  const bool negative_exponent = scientific && take_sign(rest);
  const std::string_view exponent = take_digits(rest);
  if (mantissa.empty() || !rest.empty() || (scientific && exponent.empty())) return {};

  Real value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) {
    return sign * value;
  }
  return sign * (overflows(mantissa, negative_exponent, exponent) ? kInfinity : 0);
}

/// The fewest digits that read back as the same finite value.
std::string shortest(double value, Number::Type type, std::chars_format format) {
  std::array<char, 400> text;
  char* const end =
      type == Number::Type::kFloat
          ? std::to_chars(text.begin(), text.end(), static_cast<float>(value), format).ptr
          : std::to_chars(text.begin(), text.end(), value, format).ptr;
  return {text.data(), end};
}

std::string canonical_real(double value, Number::Type type) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value < 0 ? "-INF" : "INF";
  std::string text = shortest(value, type, std::chars_format::scientific);
  const std::size_t mark = text.find('e');
  const int exponent = std::stoi(text.substr(mark + 1));
  text.resize(mark);
  if (text.find('.') == std::string::npos) text += ".0";
  return text.append("E").append(std::to_string(exponent));
}

}  // namespace

Number::Number(Type type, double value)
    : real_(type == Type::kFloat ? static_cast<float>(value) : value), type_(type) {}

std::optional<Number> Number::parse(Type type, std::string_view text) {
  if (type >= Type::kFloat) {
    const auto value = type == Type::kFloat ? parse_real<float>(text) : parse_real<double>(text);
    return value ? std::optional(Number(type, *value)) : std::nullopt;
  }
  if (type == Type::kInteger && text.find('.') != std::string_view::npos) return {};
  auto value = Decimal::parse(text);
  return value ? std::optional(Number(type, std::move(*value))) : std::nullopt;
}

std::string Number::canonical() const {
  if (!is_exact()) return canonical_real(real_, type_);
  std::string text = exact_.to_string();
  if (type_ == Type::kDecimal && exact_.is_whole()) text += ".0";
  return text;
}

std::string Number::plain() const {
  if (is_exact()) return exact_.to_string();
  const double size = std::abs(real_);
  const bool moderate = size == 0 || (size >= Number(type_, 1e-6).real_ && size < 1e6);
  return moderate ? shortest(real_, type_, std::chars_format::fixed) : canonical();
}

bool Number::to_boolean() const noexcept {
  return is_exact() ? exact_.sign() != 0 : real_ != 0 && !std::isnan(real_);
}

double Number::promoted(Type type) const {
  return is_exact() && type == Type::kFloat ? exact_.to_float() : to_double();
}

std::optional<Number> Number::cast(Type type) const {
  if (type >= Type::kFloat) return Number(type, promoted(type));
  if (is_exact()) return Number(type, type == Type::kInteger ? exact_.truncated() : exact_);
  if (!std::isfinite(real_)) return {};
  if (type == Type::kInteger) return Number(type, Decimal::exactly(std::trunc(real_)));
  return parse(type, shortest(real_, type_, std::chars_format::fixed));
}

Number Number::abs() const {
  return (is_exact() ? exact_.sign() < 0 : std::signbit(real_)) ? -*this : *this;
}

Number Number::floor() const {
  return is_exact() ? Number(type_, exact_.floor()) : Number(type_, std::floor(real_));
}

Number Number::round() const {
  if (is_exact()) {
    return exact_.is_whole() ? *this : Number(type_, (exact_ + Decimal(5, 1)).floor());
  }
  // Adding a half first would round 0.49999999999999994 up.
  const double below = std::floor(real_);
  return {type_, std::copysign(real_ - below >= 0.5 ? below + 1 : below, real_)};
}

Number Number::operator-() const {
  return is_exact() ? Number(type_, -exact_) : Number(type_, -real_);
}

// A double has more than twice the digits of a float, so computing with floats as doubles and
// rounding afterwards gives the correctly rounded float.

Number operator+(const Number& a, const Number& b) {
  const Number::Type type = std::max(a.type_, b.type_);
  if (a.is_exact() && b.is_exact()) return {type, a.exact_ + b.exact_};
  return {type, a.promoted(type) + b.promoted(type)};
}

Number operator-(const Number& a, const Number& b) {
  const Number::Type type = std::max(a.type_, b.type_);
  if (a.is_exact() && b.is_exact()) return {type, a.exact_ - b.exact_};
  return {type, a.promoted(type) - b.promoted(type)};
}

Number operator*(const Number& a, const Number& b) {
  const Number::Type type = std::max(a.type_, b.type_);
  if (a.is_exact() && b.is_exact()) return {type, a.exact_ * b.exact_};
  return {type, a.promoted(type) * b.promoted(type)};
}

std::optional<Number> divide(const Number& a, const Number& b) {
  const Number::Type type = std::max(a.type_, b.type_);
  if (!a.is_exact() || !b.is_exact()) return Number(type, a.promoted(type) / b.promoted(type));
  if (b.exact_.sign() == 0) return {};
  return Number::decimal(a.exact_ / b.exact_);
}

std::partial_ordering operator<=>(const Number& a, const Number& b) {
  const Number::Type type = std::max(a.type_, b.type_);
  if (a.is_exact() && b.is_exact()) return a.exact_ <=> b.exact_;
  return a.promoted(type) <=> b.promoted(type);
}

}  // namespace pathfinder::query::functions::xsd
