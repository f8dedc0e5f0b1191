#include "query/functions/xsd/big_integer.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

namespace pathfinder::query::functions::xsd::big_integer {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

Integer power(unsigned base, std::size_t exponent) {
  return pow(Integer(base), static_cast<unsigned>(exponent));
}

/// Divides the fives out of `value` and counts them, many at a time while that works.
std::size_t remove_fives(Integer& value) {
  constexpr std::size_t kFivesInALimb = 27;
  std::size_t count = 0;
  for (const std::size_t step : {kFivesInALimb, std::size_t{1}}) {
    for (const Integer factor = power(5, step); value % factor == 0; count += step) value /= factor;
  }
  return count;
}

}  // namespace

std::string add(const std::string& a, const std::string& b) {
  return (Integer(a) + Integer(b)).str();
}

std::string multiply(const std::string& a, const std::string& b) {
  return (Integer(a) * Integer(b)).str();
}

Quotient divide(const std::string& a, const std::string& b, std::size_t scale) {
  const Integer dividend(a);
  const Integer divisor(b);

  // The quotient ends if the dividend cancels every factor of the divisor but its twos and fives.
  Integer rest = abs(divisor);
  const std::size_t twos = lsb(rest);
  rest >>= twos;
  const std::size_t fives = remove_fives(rest);
  if (dividend % rest == 0) scale = std::max(twos, fives);

  return {(dividend * power(10, scale) / divisor).str(), scale};
}

}  // namespace pathfinder::query::functions::xsd::big_integer
