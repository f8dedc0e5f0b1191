#pragma once

#include <cstddef>
#include <string>

/// Arithmetic on whole numbers written in decimal, with an optional "-" and no leading zero. It
/// keeps Boost.Multiprecision, which is slow to compile, in one file.
namespace pathfinder::query::functions::xsd::big_integer {

std::string add(const std::string& a, const std::string& b);
std::string multiply(const std::string& a, const std::string& b);

/// The value `coefficient / 10^scale`.
struct Quotient {
  std::string coefficient;
  std::size_t scale = 0;
};

/// Exact if the quotient ends, else cut off `scale` digits after the point. Needs `b != 0`.
Quotient divide(const std::string& a, const std::string& b, std::size_t scale);

}  // namespace pathfinder::query::functions::xsd::big_integer
