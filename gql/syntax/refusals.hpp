#pragma once

#include <string_view>

#include "support/source_text.hpp"

namespace pathfinder::gql::syntax {

/// Throws a SyntaxError with a cure if `words`, which stand in `source` where a clause could, start
/// something that other systems run and we do not.
void refuse_if_unsupported(std::string_view words, const support::SourceText& source);

}  // namespace pathfinder::gql::syntax
