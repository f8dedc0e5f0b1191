#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "query/values/query_terms.hpp"

// The payload of a loose id is the address of a count, behind which are that many bytes of text or
// ids of a path. So a loose id is read without knowing which Scratch holds it.

namespace pathfinder::query::loose {

inline const std::size_t* count_of(TermId id) noexcept {
  return std::bit_cast<const std::size_t*>(static_cast<std::uintptr_t>(rdf_store::payload_of(id)));
}

inline bool is_path(TermId id) noexcept { return rdf_store::tag_of(id) == QueryTerms::kLoosePath; }

/// Needs the tag kLooseText.
inline std::string_view text(TermId id) noexcept {
  return {reinterpret_cast<const char*>(count_of(id) + 1), *count_of(id)};
}

/// Needs the tag kLoosePath.
inline PathView path(TermId id) noexcept {
  return PathView({reinterpret_cast<const TermId*>(count_of(id) + 1), *count_of(id)});
}

}  // namespace pathfinder::query::loose
