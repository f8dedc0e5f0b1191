#pragma once

#include <string>
#include <string_view>

namespace pathfinder::loader {

/// A quick test. If it is false, `with_controls_escaped` would change nothing.
[[nodiscard]] bool may_have_controls(std::string_view text) noexcept;

/// The text of a term, with the further escapes of canonical N-Triples 1.2: those for the control
/// characters of ASCII, U+FFFE and U+FFFF.
[[nodiscard]] std::string with_controls_escaped(std::string_view text);

}  // namespace pathfinder::loader
