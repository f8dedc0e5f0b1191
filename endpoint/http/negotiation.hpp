#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint::http {

/// A value with parameters, as in `text/turtle; charset=utf-8` or `gzip;q=0.5`.
struct ParameterisedValue {
  std::string value;  ///< in lower case
  Fields parameters;  ///< without their quotes

  /// Any text gives something; what makes no sense matches nothing later.
  static ParameterisedValue parse(std::string_view text);
};

/// The index of the media type in `offers` that an Accept field likes best (RFC 9110, 12.5.1), or
/// empty if it takes none. An empty field takes any.
///
/// Of offers with equal weight, one that is named beats one under a wildcard, and then the earlier
/// offer wins. Parameters other than `q` are ignored.
[[nodiscard]] std::optional<std::size_t> negotiate(std::string_view accept,
                                                   std::span<const std::string_view> offers);

/// Whether an Accept-Encoding field asks for gzip, and does not prefer no coding.
[[nodiscard]] bool wants_gzip(std::string_view accept_encoding);

}  // namespace pathfinder::endpoint::http
