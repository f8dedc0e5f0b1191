#pragma once

#include <string_view>

namespace pathfinder::sparql::syntax {

/// Whether VERSION, or the protocol's `version`, names a version of SPARQL that is understood. All
/// of them are read alike, so another label only gets a warning, with these words.
constexpr bool is_known_version(std::string_view label) noexcept {
  return label == "1.2" || label == "1.2-basic" || label == "1.1" || label == "1.0";
}

inline constexpr std::string_view kUnknownVersion =
    "the version that is asked for is unknown, so this is read as SPARQL 1.2";
inline constexpr std::string_view kKnownVersions = R"(write "1.2", "1.2-basic" or "1.1")";

}  // namespace pathfinder::sparql::syntax
