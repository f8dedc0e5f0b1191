#pragma once

#include <cstdint>
#include <string_view>

#include "rdf_store/term_id.hpp"

// What the writers of tables know of the terms that RDF 1.2 added.

namespace pathfinder::rdf_store {

/// A reader of an older format would misread a triple term or a base direction.
inline constexpr int kRdf12Format = 2;

/// Takes the text of any term but a triple term.
constexpr bool has_base_direction(std::string_view text) noexcept {
  return text.starts_with('"') && (text.ends_with("--ltr") || text.ends_with("--rtl"));
}

/// The id of the triple term that has `number` others before it.
constexpr TermId triple_term_id(std::uint64_t number) noexcept {
  return TermId{bits_of(kFirstTripleTerm) + number};
}

}  // namespace pathfinder::rdf_store
