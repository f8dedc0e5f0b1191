#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "query/functions/evaluator.hpp"

/// Keys for a hash join on `a = b`, which compares values rather than terms.
namespace pathfinder::query::functions {

/// Each key is the id of an inline integer.
struct EqualityKeys {
  std::array<TermId, 2> keys;
  std::size_t size;
};

/// Of the text of a term: whether it is a typed literal, or a triple term, which may hold one.
constexpr bool may_equal_other_terms(std::string_view text) noexcept {
  return (text.starts_with('"') && text.ends_with('>')) || rdf_store::is_triple_text(text);
}

enum class JoinSide : std::uint8_t { kBuild, kProbe };

/// The keys under which a term is filed or sought. `id` may be loose; kNoTerm has none.
///
/// If `a = b` or `sameTerm(a, b)`, the build keys of `a` and the probe keys of `b` share exactly
/// one key. No two terms share two. Unequal terms may share one, as numbers with the same nearest
/// double do, so the comparison must still be made.
EqualityKeys equality_keys(TermId id, JoinSide side, Environment& environment);

/// The keys of a column, in order, each beside the index of its value.
struct KeyedRows {
  Selection rows;
  std::vector<TermId> keys;
};

/// Sets `out` to the `equality_keys` of each value.
void list_equality_keys(std::span<const TermId> values, JoinSide side, Environment& environment,
                        KeyedRows& out);
/// The same for STR of each value, on either side, without making those strings. Where STR is an
/// error, there may be a key all the same.
void list_keys_of_str(std::span<const TermId> values, Environment& environment, KeyedRows& out);

}  // namespace pathfinder::query::functions
