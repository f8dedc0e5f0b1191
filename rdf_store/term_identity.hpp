#pragma once

#include <cstdint>
#include <string_view>

namespace pathfinder::rdf_store {

/// Whether two texts (term.hpp) are one term: equal but for the case of a language tag.
[[nodiscard]] bool same_term(std::string_view a, std::string_view b) noexcept;

/// Equal for texts that are the same term. Part of the store's format.
[[nodiscard]] std::uint64_t term_hash(std::string_view text) noexcept;

/// The dictionary's index files a term under this part of its hash, which keeps the hashes' order.
constexpr std::uint64_t index_key(std::uint64_t hash) noexcept { return hash >> 20; }

}  // namespace pathfinder::rdf_store
