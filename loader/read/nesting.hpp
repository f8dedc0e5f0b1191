#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "rdf_store/term.hpp"

// The limit on the nesting of triple terms, as all the parsers apply it.

namespace pathfinder::loader {

/// Whether a triple with this object is within the limit as a triple term.
inline bool fits_in_triple_term(std::string_view object) noexcept {
  std::size_t depth = 1;
  for (; rdf_store::is_triple_text(object); ++depth) {
    object = rdf_store::split_triple_text(object)[2];
  }
  return depth <= rdf_store::kMaxTripleNesting;
}

inline std::string describe_deep_triple_term() {
  return "triple terms nest deeper than the limit of " +
         std::to_string(rdf_store::kMaxTripleNesting);
}

}  // namespace pathfinder::loader
