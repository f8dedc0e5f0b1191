#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

struct Quad {
  TermId subject = kNoTerm;
  TermId predicate = kNoTerm;
  TermId object = kNoTerm;
  TermId graph = kDefaultGraph;

  friend auto operator<=>(const Quad&, const Quad&) = default;
};

/// The orders in which quads are stored. The first four hold every quad and have the graph last.
/// kGspo holds only the quads of named graphs.
enum class Permutation : std::uint8_t { kSpo, kOps, kPos, kOsp, kGspo };

inline constexpr std::array kPermutations = {
    Permutation::kSpo, Permutation::kOps, Permutation::kPos, Permutation::kOsp, Permutation::kGspo};

/// The ids of a quad in the order of some permutation. Tuples sort column by column.
using Tuple = std::array<TermId, 4>;

/// The leading ids up to the first kNoTerm. Valid while `ids` is.
constexpr std::span<const TermId> known_prefix(const Tuple& ids) noexcept {
  return {ids.begin(), std::find(ids.begin(), ids.end(), kNoTerm)};
}

/// What each column holds: 0 the subject, 1 the predicate, 2 the object, 3 the graph.
constexpr std::array<std::size_t, 4> columns_of(Permutation permutation) noexcept {
  constexpr std::array<std::array<std::size_t, 4>, kPermutations.size()> kColumns = {
      {{0, 1, 2, 3}, {2, 1, 0, 3}, {1, 2, 0, 3}, {2, 0, 1, 3}, {3, 0, 1, 2}}};
  return kColumns[static_cast<std::size_t>(permutation)];
}

constexpr Tuple to_tuple(const Quad& quad, Permutation permutation) noexcept {
  const Tuple ids = {quad.subject, quad.predicate, quad.object, quad.graph};
  const auto columns = columns_of(permutation);
  return {ids[columns[0]], ids[columns[1]], ids[columns[2]], ids[columns[3]]};
}

constexpr Quad to_quad(const Tuple& tuple, Permutation permutation) noexcept {
  Tuple ids{};
  const auto columns = columns_of(permutation);
  for (std::size_t i = 0; i < tuple.size(); ++i) ids[columns[i]] = tuple[i];
  return {ids[0], ids[1], ids[2], ids[3]};
}

}  // namespace pathfinder::rdf_store
