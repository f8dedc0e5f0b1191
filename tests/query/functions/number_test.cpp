// Properties of exact arithmetic and of the sort key of numbers.

#include <cmath>
#include <string>
#include <vector>

#include "query/functions/numbers.hpp"
#include "query/functions/sort_key.hpp"
#include "query/functions/xsd/moment.hpp"
#include "rdf_store/inline_double.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/vocabulary.hpp"
#include "tests/query/seeded.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Decimal;
using xsd::Number;

int pick(int end) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

/// Up to 45 digits, so on both sides of the switch from machine integers. Zeros and nines are
/// common, as they make carries and trailing zeros.
std::string any_digits() {
  const std::string_view alphabet = pick(2) == 0 ? "0123456789" : "0099";
  std::string digits(pick(46), '0');
  for (char& digit : digits) digit = alphabet[pick(static_cast<int>(alphabet.size()))];
  return digits;
}

Decimal any_decimal() {
  std::string text = pick(2) == 0 ? "0" : "-0";
  text += any_digits();
  if (pick(3) != 0) text += "." + any_digits();
  RC_LOG() << text << '\n';
  return Decimal::parse(text).value();
}

Decimal magnitude(const Decimal& value) { return value.sign() < 0 ? -value : value; }

TEST(Decimal, ObeysTheLawsOfAnOrderedRing) {
  check_seeded(1000, [] {
    const Decimal a = any_decimal();
    const Decimal b = any_decimal();
    const Decimal c = any_decimal();
    RC_ASSERT((a + b - b).to_string() == a.to_string());
    RC_ASSERT((a * (b + c)).to_string() == (a * b + c * a).to_string());
    RC_ASSERT((a < b) == ((a - b).sign() < 0));
    RC_ASSERT(a.floor().is_whole() && a.floor() <= a && a < a.floor() + Decimal(1));
    RC_ASSERT(Decimal::parse(a.to_string()) == a);
    RC_ASSERT(a.to_double() == std::stod(a.to_string()));
  });
}

TEST(Decimal, DividesExactlyOrToEighteenDigits) {
  check_seeded(500, [] {
    const Decimal a = any_decimal();
    const Decimal b = any_decimal();
    RC_PRE(b.sign() != 0);
    RC_ASSERT((a * b / b).to_string() == a.to_string());
    const Decimal loss = magnitude(a) - magnitude(a / b * b);
    RC_ASSERT(loss.sign() >= 0 && loss <= magnitude(a) * Decimal(1, 17));
    RC_ASSERT(loss < magnitude(b) * Decimal(1, 18));
  });
}

TEST(Moment, FindsItsWayBackFromItsInstantAndItsText) {
  check_seeded(500, [] {
    const Decimal seconds = Decimal(*rc::gen::arbitrary<std::int64_t>(), pick(4)) * Decimal(1000);
    const auto moment = xsd::Moment::at(seconds, 0);
    RC_ASSERT(moment.has_value());
    const auto parsed = xsd::Moment::parse(xsd::Moment::kDateTime, moment->canonical());
    RC_ASSERT(parsed && parsed->instant() == seconds);
  });
}

/// A number of any type at or near `centre`, where rounding to a double would make ties.
Number near(const Decimal& centre) {
  const Decimal value = centre + Decimal(pick(3) - 1, pick(2) * pick(60));
  Number number = *Number::decimal(value).cast(static_cast<Number::Type>(pick(4)));
  RC_PRE(std::isfinite(number.to_double()));
  return number;
}

Decimal exact_value(const Number& number) {
  return number.is_exact() ? number.exact() : Decimal::exactly(number.to_double());
}

TEST(SortKey, OrdersNumbersOfAllTypesByTheirExactValues) {
  const auto snapshot = rdf_store::Store::temporary().snapshot();
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  QueryTerms terms(*snapshot, budget);
  QueryTerms::Scratch scratch(terms);
  support::Warnings warnings;
  Environment environment(terms, cancellation, budget, warnings, "");
  const auto key_of = [&](const Number& number) {
    std::string key;
    append_sort_key(add_number(number, scratch), environment, key);
    return key;
  };
  check_seeded(2000, [&] {
    const Decimal centre = any_decimal();
    const Number a = near(centre);
    const Number b = near(pick(4) == 0 ? any_decimal() : centre);
    RC_ASSERT((key_of(a) < key_of(b)) == (exact_value(a) < exact_value(b)));
    RC_ASSERT(key_of(a).starts_with(key_of(b)) == (exact_value(a) == exact_value(b)));
  });
}

TEST(Number, ADoubleHasTheIdOfItsCanonicalText) {
  // Both ends of the inline range are powers of two.
  std::vector<double> sizes = {0, INFINITY, NAN};
  for (int exponent = -70; exponent <= 70; ++exponent) {
    const double power = std::ldexp(1, exponent);
    sizes.insert(sizes.end(), {std::nextafter(power, 0), power, power * 1.1});
  }
  for (const double size : sizes) {
    for (const double value : {size, -size}) {
      const std::string text = to_text(rdf_store::Term::literal(Number::real(value).canonical(),
                                                                rdf_store::vocabulary::kXsdDouble));
      for (const int format : {1, 2}) {
        EXPECT_EQ(rdf_store::canonical_double_id(value, format), rdf_store::inline_id(text, format))
            << text;
      }
    }
  }
}

}  // namespace
}  // namespace pathfinder::query::functions
