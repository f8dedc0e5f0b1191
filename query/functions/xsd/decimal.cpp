#include "query/functions/xsd/decimal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "query/functions/xsd/big_integer.hpp"
#include "query/functions/xsd/lexical.hpp"
#include "support/error.hpp"

namespace pathfinder::query::functions::xsd {
namespace {

/// The sum of two coefficients of this many digits still fits an Int128.
constexpr std::size_t kSmallDigits = 37;
constexpr std::size_t kInt64Digits = 18;

constexpr auto kPowersOfTen = [] {
  std::array<Int128, kSmallDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

constexpr Int128 magnitude(Int128 value) noexcept { return value < 0 ? -value : value; }

constexpr bool fits_int64(Int128 value) noexcept {
  return value == static_cast<std::int64_t>(value);
}

constexpr bool ends_in_zero(Int128 value) noexcept {
  return fits_int64(value) ? static_cast<std::int64_t>(value) % 10 == 0 : value % 10 == 0;
}

std::string digits_of(Int128 value) {
  if (fits_int64(value)) return std::to_string(static_cast<std::int64_t>(value));
  const std::string low = digits_of(value % kPowersOfTen[kInt64Digits]);
  return digits_of(value / kPowersOfTen[kInt64Digits]).append(kInt64Digits - low.size(), '0') + low;
}

template <typename Real>
Real nearest(const Decimal& value) {
  const std::string text = value.to_string();
  Real result = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), result).ec == std::errc()) {
    return result;
  }
  const bool tiny = value.truncated().sign() == 0;
  return static_cast<Real>(value.sign()) * (tiny ? 0 : std::numeric_limits<Real>::infinity());
}

}  // namespace

Decimal::Decimal(Int128 coefficient, std::size_t scale) : small_(coefficient), scale_(scale) {
  for (; scale_ > 0 && ends_in_zero(small_); --scale_) small_ /= 10;
  if (magnitude(small_) >= kPowersOfTen[kSmallDigits]) {
    big_ = std::make_shared<const std::string>(digits_of(magnitude(small_)));
    small_ = sign();
  }
}

Decimal Decimal::from_digits(bool negative, std::string_view digits, std::size_t scale) {
  while (digits.starts_with('0')) digits.remove_prefix(1);
  for (; scale > 0 && digits.ends_with('0'); --scale) digits.remove_suffix(1);
  Decimal result;
  if (digits.empty()) return result;
  result.scale_ = scale;
  if (digits.size() > kSmallDigits) {
    result.big_ = std::make_shared<const std::string>(digits);
    result.small_ = 1;
  } else {
    for (const char digit : digits) result.small_ = result.small_ * 10 + (digit - '0');
  }
  if (negative) result.small_ = -result.small_;
  return result;
}

Decimal Decimal::from_coefficient(std::string_view coefficient, std::size_t scale) {
  const bool negative = take(coefficient, '-');
  return from_digits(negative, coefficient, scale);
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = take_sign(text);
  const std::string_view whole = take_digits(text);
  const std::string_view fraction = take(text, '.') ? take_digits(text) : std::string_view();
  if (!text.empty() || (whole.empty() && fraction.empty())) return {};
  return from_digits(negative, std::string(whole).append(fraction), fraction.size());
}

Decimal Decimal::exactly(double value) {
  // Each binary digit after the point needs one decimal digit.
  int exponent = 0;
  std::frexp(value, &exponent);
  const int places = std::max(0, std::numeric_limits<double>::digits - exponent);
  std::array<char, 1200> text;
  const char* const end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::fixed, places).ptr;
  return *parse({text.data(), end});
}

std::string Decimal::digits() const { return big_ ? *big_ : digits_of(magnitude(small_)); }

std::string Decimal::to_string() const {
  std::string text = digits();
  if (scale_ >= text.size()) text.insert(0, scale_ + 1 - text.size(), '0');
  if (scale_ > 0) text.insert(text.size() - scale_, 1, '.');
  if (small_ < 0) text.insert(0, 1, '-');
  return text;
}

double Decimal::to_double() const {
  // Dividing one exact double by another rounds correctly.
  if (!big_ && magnitude(small_) <= Int128{1} << 53 && scale_ <= kInt64Digits) {
    return static_cast<double>(static_cast<std::int64_t>(small_)) /
           static_cast<double>(static_cast<std::int64_t>(kPowersOfTen[scale_]));
  }
  return nearest<double>(*this);
}

float Decimal::to_float() const { return nearest<float>(*this); }

std::optional<std::int64_t> Decimal::to_int64() const noexcept {
  if (big_ || scale_ > 0 || !fits_int64(small_)) return {};
  return static_cast<std::int64_t>(small_);
}

Decimal Decimal::truncated() const {
  if (is_whole()) return *this;
  if (!big_) return Decimal(scale_ > kSmallDigits ? 0 : small_ / kPowersOfTen[scale_]);
  const std::size_t whole = big_->size() - std::min(scale_, big_->size());
  return from_digits(small_ < 0, std::string_view(*big_).substr(0, whole), 0);
}

Decimal Decimal::floor() const {
  return small_ < 0 && !is_whole() ? truncated() - Decimal(1) : truncated();
}

std::optional<Int128> Decimal::small_at(std::size_t scale) const noexcept {
  const std::size_t shift = scale - scale_;
  if (big_ || shift > kSmallDigits || magnitude(small_) >= kPowersOfTen[kSmallDigits - shift]) {
    return {};
  }
  return small_ * kPowersOfTen[shift];
}

std::string Decimal::coefficient_at(std::size_t scale) const {
  std::string text = digits();
  if (const std::size_t size = std::max(text.size(), scale); size > kMaxDigits) {
    throw support::InputError(fmt::format(
        "arithmetic on a number of {} digits is past the limit of {}; cast it to xsd:double", size,
        kMaxDigits));
  }
  if (small_ != 0) text.append(scale - scale_, '0');
  if (small_ < 0) text.insert(0, 1, '-');
  return text;
}

Decimal Decimal::operator-() const {
  Decimal result = *this;
  result.small_ = -small_;
  return result;
}

Decimal operator+(const Decimal& a, const Decimal& b) {
  const std::size_t scale = std::max(a.scale_, b.scale_);
  const auto small_a = a.small_at(scale);
  const auto small_b = b.small_at(scale);
  if (small_a && small_b) return Decimal(*small_a + *small_b, scale);
  return Decimal::from_coefficient(
      big_integer::add(a.coefficient_at(scale), b.coefficient_at(scale)), scale);
}

Decimal operator*(const Decimal& a, const Decimal& b) {
  const std::size_t scale = a.scale_ + b.scale_;
  if (!a.big_ && !b.big_ && fits_int64(a.small_) && fits_int64(b.small_) &&
      scale <= Decimal::kMaxDigits) {
    return Decimal(a.small_ * b.small_, scale);
  }
  return Decimal::from_coefficient(
      big_integer::multiply(a.coefficient_at(a.scale_), b.coefficient_at(b.scale_)), scale);
}

Decimal operator/(const Decimal& a, const Decimal& b) {
  const std::size_t common = std::max(a.scale_, b.scale_);
  const std::string dividend = a.coefficient_at(common);
  const std::string divisor = b.coefficient_at(common);
  const std::size_t dividend_digits = dividend.size() - (a.sign() < 0 ? 1 : 0);
  const std::size_t divisor_digits = divisor.size() - (b.sign() < 0 ? 1 : 0);
  const std::size_t leading_zeros = divisor_digits - std::min(divisor_digits, dividend_digits);
  const auto quotient = big_integer::divide(
      dividend, divisor, std::max(common, Decimal::kQuotientDigits + leading_zeros));
  return Decimal::from_coefficient(quotient.coefficient, quotient.scale);
}

std::strong_ordering operator<=>(const Decimal& a, const Decimal& b) {
  if (a.sign() != b.sign() || a.sign() == 0) return a.sign() <=> b.sign();
  const std::size_t scale = std::max(a.scale_, b.scale_);
  const auto small_a = a.small_at(scale);
  const auto small_b = b.small_at(scale);
  if (small_a && small_b) return *small_a <=> *small_b;

  // First by the place of the leading digit, then digit by digit.
  const std::string digits_a = a.digits();
  const std::string digits_b = b.digits();
  std::strong_ordering order = digits_a.size() + b.scale_ <=> digits_b.size() + a.scale_;
  if (std::is_eq(order)) order = digits_a <=> digits_b;
  return a.sign() > 0 ? order : 0 <=> order;
}

}  // namespace pathfinder::query::functions::xsd
