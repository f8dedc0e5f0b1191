#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// What the dictionary's terms among the objects of a predicate may be, in any graph. After an
/// update it may allow for what is no longer there. Inline values and triple terms are ranges of
/// ids, so a seek tells of those.
struct ObjectKinds {
  static constexpr std::size_t kMostSuffixes = 1024;

  bool has_resources = false;
  bool has_strings = false;  ///< xsd:string
  /// What follows the closing quote of each other literal, as in `@en` or `^^<iri>`; sorted.
  std::vector<std::string> suffixes;
  bool has_more_suffixes = false;  ///< than kMostSuffixes
  /// Of the typed literals, whether one is not spelled as xsd:integer's canonical forms are, and
  /// whether one is an rdf:JSON that does not start as a list or a map does.
  bool has_other_spellings = false;
  bool has_json_scalars = false;

  [[nodiscard]] bool has_literals() const noexcept { return has_strings || !suffixes.empty(); }

  friend bool operator==(const ObjectKinds&, const ObjectKinds&) = default;
};

/// The first call for a predicate reads all its objects that are not inline. The store keeps the
/// answer, also through updates.
[[nodiscard]] ObjectKinds object_kinds(const Snapshot& snapshot, TermId predicate,
                                       const support::Cancellation& cancellation);

/// So many distinct objects are read in microseconds, and so many in milliseconds.
inline constexpr std::uint64_t kFewObjects = 64;
inline constexpr std::uint64_t kObjectsForAWarning = 100'000;

/// The same if the store has the answer, or it takes reading at most `most_objects`.
[[nodiscard]] std::optional<ObjectKinds> known_object_kinds(
    const Snapshot& snapshot, TermId predicate, const support::Cancellation& cancellation,
    std::uint64_t most_objects = kFewObjects);

/// About how many quads are edges of the property graph, from a sample of each large predicate.
/// The store keeps the answer.
[[nodiscard]] std::uint64_t estimate_edges_between_nodes(const Snapshot& snapshot);

}  // namespace pathfinder::rdf_store
