#pragma once

#include <string_view>

#include "endpoint/http/message.hpp"
#include "support/warnings.hpp"

namespace pathfinder::endpoint {

inline constexpr std::string_view kWarningField = "Pathfinder-Warning";
/// Tells what a write in GQL has changed.
inline constexpr std::string_view kChangesField = "Pathfinder-Changes";

/// A field for each warning so far, percent-encoded, and together short enough for any proxy.
[[nodiscard]] http::Fields warning_fields(const support::Warnings& warnings);

}  // namespace pathfinder::endpoint
