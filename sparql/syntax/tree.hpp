#pragma once

#include <memory_resource>

#include "parsing/tree.hpp"
#include "sparql_grammar/symbols.hpp"
#include "support/cancellation.hpp"
#include "support/source_text.hpp"

namespace pathfinder::sparql::syntax {

using Tree = parsing::Tree<Symbols>;
using Syntax = parsing::Syntax<Symbols>;

/// Parses `source` from the rule kQuery or kUpdate. Throws SyntaxError, and what `memory` and
/// `cancellation` throw.
[[nodiscard]] Tree recognise(const support::SourceText& source, Rule start,
                             std::pmr::memory_resource& memory,
                             const support::Cancellation& cancellation);

[[nodiscard]] inline bool is_iri(Syntax node) noexcept {
  return node.is(Token::kIri) || node.is(Token::kPrefixedName);
}

}  // namespace pathfinder::sparql::syntax
