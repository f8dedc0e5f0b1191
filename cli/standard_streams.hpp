#pragma once

#include <string_view>

#include "support/source_text.hpp"

namespace pathfinder::cli {

/// Fills the place of each standard stream that is closed with one that fails every use. A file of
/// the store would otherwise get its number, and with it our messages. Call it first.
void hold_closed_streams() noexcept;

/// Writes `message` and a line feed to standard error, with nothing in it that a terminal obeys.
void tell(std::string_view message);

/// Tells `warning`, with "warning: " in front.
void tell_warning(const support::Diagnostic& warning);

[[nodiscard]] bool output_is_terminal() noexcept;

}  // namespace pathfinder::cli
