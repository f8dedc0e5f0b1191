#pragma once

#include <optional>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// What `inline_id` gives for the canonical text of the xsd:decimal `value / kFixedPointOne`,
/// without the cost of that text. Needs a value of 0 or more.
[[nodiscard]] std::optional<TermId> canonical_decimal_id(__int128_t value, int format) noexcept;

}  // namespace pathfinder::rdf_store
