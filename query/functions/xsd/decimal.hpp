#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

/// The value spaces of XML Schema. Nothing here knows of RDF.
namespace pathfinder::query::functions::xsd {

using Int128 = __int128_t;

/// An exact decimal number of any size: a whole coefficient over a power of ten.
///
/// A short coefficient is a machine integer. A long one stays a string of digits, so reading,
/// writing and comparing take linear time at any size. Only arithmetic has a limit: it throws
/// InputError if an operand has more than kMaxDigits digits.
class Decimal {
 public:
  /// One operation cannot be interrupted, and its time grows with the square of this.
  static constexpr std::size_t kMaxDigits = 30'000;
  /// A quotient that never ends is cut off no sooner than this many digits after the point, and
  /// this many after its first digit that is not zero.
  static constexpr std::size_t kQuotientDigits = 18;

  Decimal() = default;
  /// The value `coefficient / 10^scale`.
  explicit Decimal(Int128 coefficient, std::size_t scale = 0);

  /// Reads the lexical space of xsd:decimal.
  static std::optional<Decimal> parse(std::string_view text);
  /// The exact value of a finite double: 0.1 gives 0.1000000000000000055511...
  static Decimal exactly(double value);

  /// With no needless zero, and no point if the value is whole.
  [[nodiscard]] std::string to_string() const;
  /// The nearest value; infinite if there is none.
  [[nodiscard]] double to_double() const;
  [[nodiscard]] float to_float() const;
  /// Empty unless the value is whole and fits.
  [[nodiscard]] std::optional<std::int64_t> to_int64() const noexcept;

  /// -1, 0 or 1.
  [[nodiscard]] int sign() const noexcept { return (small_ > 0) - (small_ < 0); }
  [[nodiscard]] bool is_whole() const noexcept { return scale_ == 0; }
  /// The coefficient, without its sign.
  [[nodiscard]] std::string digits() const;
  /// The number of digits after the point, the last of which is not zero.
  [[nodiscard]] std::size_t scale() const noexcept { return scale_; }

  [[nodiscard]] Decimal truncated() const;
  [[nodiscard]] Decimal floor() const;

  Decimal operator-() const;
  friend Decimal operator+(const Decimal& a, const Decimal& b);
  friend Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }
  friend Decimal operator*(const Decimal& a, const Decimal& b);
  /// Exact if the quotient ends. Needs a divisor that is not zero.
  friend Decimal operator/(const Decimal& a, const Decimal& b);

  friend std::strong_ordering operator<=>(const Decimal& a, const Decimal& b);
  friend bool operator==(const Decimal& a, const Decimal& b) { return std::is_eq(a <=> b); }

 private:
  static Decimal from_digits(bool negative, std::string_view digits, std::size_t scale);
  /// Needs an optional "-" and digits.
  static Decimal from_coefficient(std::string_view coefficient, std::size_t scale);

  /// The coefficient for a scale no less than this number's, if that is short.
  [[nodiscard]] std::optional<Int128> small_at(std::size_t scale) const noexcept;
  /// The same as text, at any size up to the limit of arithmetic.
  [[nodiscard]] std::string coefficient_at(std::size_t scale) const;

  Int128 small_ = 0;                        ///< the coefficient, or just its sign if it is long
  std::shared_ptr<const std::string> big_;  ///< the digits of a long coefficient
  std::size_t scale_ = 0;
};

}  // namespace pathfinder::query::functions::xsd
