#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "results/query_names.hpp"

namespace pathfinder::results {

/// A literal as a property graph sees it: without its datatype or its language.
struct Scalar {
  enum class Kind : std::uint8_t {
    kPlain,      ///< a boolean, an integer or a float, spelled as JSON does
    kNotFinite,  ///< NaN, Infinity or -Infinity
    kTemporal,
    kString,  ///< also any literal that is ill-typed or of an unknown datatype
  };

  Kind kind;
  std::string_view text;  ///< with no escapes
};

/// A float always has a point or an exponent. The text is in `literal` or in `buffer`.
[[nodiscard]] Scalar scalar_of(const TermParts& literal, std::string& buffer);

}  // namespace pathfinder::results
