#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "query/functions/xsd/decimal.hpp"

namespace pathfinder::query::functions::xsd {

/// A value of one of the four numeric types, with the arithmetic of XPath. The default is the
/// integer 0.
class Number {
 public:
  /// In the order of promotion: an operation has the later type of its operands.
  enum class Type : std::uint8_t { kInteger, kDecimal, kFloat, kDouble };

  Number() = default;
  static Number integer(std::int64_t value) { return {Type::kInteger, Decimal(value)}; }
  static Number decimal(Decimal value) { return {Type::kDecimal, std::move(value)}; }
  static Number real(double value) { return {Type::kDouble, value}; }

  /// Reads the lexical space of `type`.
  static std::optional<Number> parse(Type type, std::string_view text);
  /// The canonical form of XML Schema 1.0: "1", "1.0", "1.0E0".
  [[nodiscard]] std::string canonical() const;
  /// What a cast to xsd:string gives: "1" for all of those.
  [[nodiscard]] std::string plain() const;

  [[nodiscard]] Type type() const noexcept { return type_; }
  [[nodiscard]] bool is_exact() const noexcept { return type_ <= Type::kDecimal; }
  /// Needs `is_exact()`.
  [[nodiscard]] const Decimal& exact() const noexcept { return exact_; }
  /// The nearest double.
  [[nodiscard]] double to_double() const { return is_exact() ? exact_.to_double() : real_; }
  /// False for zero and NaN.
  [[nodiscard]] bool to_boolean() const noexcept;
  /// Empty if `type` is exact and this is infinite or NaN.
  [[nodiscard]] std::optional<Number> cast(Type type) const;

  [[nodiscard]] Number abs() const;
  [[nodiscard]] Number floor() const;
  [[nodiscard]] Number ceil() const { return -(-*this).floor(); }
  /// A half goes towards positive infinity.
  [[nodiscard]] Number round() const;

  Number operator-() const;
  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b);
  friend Number operator*(const Number& a, const Number& b);
  /// Two integers give a decimal. Empty if both are exact and `b` is zero.
  friend std::optional<Number> divide(const Number& a, const Number& b);

  /// Compares after promotion. NaN is unordered.
  friend std::partial_ordering operator<=>(const Number& a, const Number& b);

 private:
  Number(Type type, Decimal value) : exact_(std::move(value)), type_(type) {}
  /// Rounds to a float if that is the type.
  Number(Type type, double value);

  /// The value as a float or a double.
  [[nodiscard]] double promoted(Type type) const;

  Decimal exact_;
  double real_ = 0;
  Type type_ = Type::kInteger;
};

}  // namespace pathfinder::query::functions::xsd
