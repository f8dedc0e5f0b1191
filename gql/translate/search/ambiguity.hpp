#pragma once

#include "gql/translate/search/outline.hpp"

namespace pathfinder::gql::translate::search {

/// False only if a search cannot find one path twice with the same values for its variables. It
/// tells two matches apart by their marks, and by the direction in which they follow a loop.
[[nodiscard]] bool may_be_ambiguous(const Outline& outline, bool has_several_marks);

}  // namespace pathfinder::gql::translate::search
