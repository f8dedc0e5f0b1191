#pragma once

#include <cstddef>
#include <string>

#include "rdf_store/term.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {

/// Throws InputError if a triple term of this depth cannot be stored.
inline void require_triple_nesting(std::size_t depth) {
  if (depth <= kMaxTripleNesting) return;
  throw support::InputError("triple terms are nested more than " +
                            std::to_string(kMaxTripleNesting) +
                            " deep; give an inner one a reifier, and use that in its place");
}

}  // namespace pathfinder::rdf_store
