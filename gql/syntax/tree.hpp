#pragma once

#include <cstddef>
#include <functional>
#include <memory_resource>

#include "gql_grammar/symbols.hpp"
#include "parsing/tree.hpp"
#include "support/cancellation.hpp"
#include "support/source_text.hpp"

namespace pathfinder::gql::syntax {

using Syntax = parsing::Syntax<Symbols>;

/// Calls `visit` with the tree of each statement of `source` from `offset` on, unless it is empty.
/// The tree lasts for that call. Throws SyntaxError, and what `memory` and `cancellation` throw.
void recognise(const support::SourceText& source, std::size_t offset,
               std::pmr::memory_resource& memory, const support::Cancellation& cancellation,
               const std::function<void(Syntax)>& visit);

}  // namespace pathfinder::gql::syntax
