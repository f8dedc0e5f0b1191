#pragma once

#include <string_view>

namespace pathfinder::support {

/// Only ASCII letters have a case here.
[[nodiscard]] bool same_ignoring_case(std::string_view a, std::string_view b) noexcept;

/// Whether the two are the same but for the case of ASCII letters and at most one slip: a letter
/// added, dropped or changed, or two swapped.
[[nodiscard]] bool within_one_slip(std::string_view a, std::string_view b) noexcept;

/// What follows the last "#", "/" or ":".
[[nodiscard]] constexpr std::string_view local_name(std::string_view iri) noexcept {
  return iri.substr(iri.find_last_of("#/:") + 1);
}

}  // namespace pathfinder::support
