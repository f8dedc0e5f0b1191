#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "query/values/query_terms.hpp"

// The payload of a loose text or path is the address of a count, behind which are that many bytes
// of text or ids of a path. So a loose id is read without knowing which Scratch holds it.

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

/// The bytes that a loose text or path takes, with its count.
inline std::size_t bytes_of(TermId id) noexcept {
  return sizeof(std::size_t) + *count_of(id) * (is_path(id) ? sizeof(TermId) : 1);
}

/// The same, rounded up so that another may follow.
inline std::size_t room_for(TermId id) noexcept {
  return (bytes_of(id) + sizeof(std::size_t) - 1) / sizeof(std::size_t) * sizeof(std::size_t);
}

/// The id of a copy of a loose text or path, made in `room`.
inline TermId copy_to(TermId id, void* room) noexcept {
  std::memcpy(room, count_of(id), bytes_of(id));
  return rdf_store::make_id(rdf_store::tag_of(id), std::bit_cast<std::uintptr_t>(room));
}

}  // namespace pathfinder::query::loose
