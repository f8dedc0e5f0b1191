#pragma once

#include <optional>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// What `inline_id` gives for the canonical text of an xsd:double, without the cost of that text.
[[nodiscard]] std::optional<TermId> canonical_double_id(double value, int format) noexcept;

}  // namespace pathfinder::rdf_store
