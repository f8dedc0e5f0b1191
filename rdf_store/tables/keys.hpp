#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "rdf_store/quad.hpp"

namespace pathfinder::rdf_store {

/// The first byte of a key. These values are the format: docs/storage.md.
enum class Table : std::uint8_t {
  kSpo = 0,
  kOps = 1,
  kPos = 2,
  kOsp = 3,
  kGspo = 4,
  kGraphs = 5,      ///< tuples (graph)
  kPredicates = 6,  ///< tuples (predicate, quads, subjects, objects)
  kTermIndex = 7,   ///< tuples (index key, id)
  kSummary = 8,
  kTexts = 9,
  kLongTexts = 10,
  kTripleTerms = 11,  ///< tuples (subject, predicate, object, id)
  kTripleParts = 12,  ///< tuples (id, subject, predicate, object)
  kPrefixes = 13,
  kCatalogue = 14,   ///< the files of adjacency arrays
  kChangedRows = 15  ///< tuples (predicate, direction, node)
};

constexpr Table table_of(Permutation permutation) noexcept {
  static_assert(static_cast<Table>(Permutation::kGspo) == Table::kGspo);
  return static_cast<Table>(permutation);
}

inline constexpr TermId kGreatestId{~std::uint64_t{0}};
inline constexpr Tuple kGreatestTuple = {kGreatestId, kGreatestId, kGreatestId, kGreatestId};

/// The tuples from one to another, both included.
struct TupleRange {
  Tuple from{};
  Tuple to = kGreatestTuple;

  /// Those that start with `prefix` and go on with `at_least` or more.
  static TupleRange of(std::span<const TermId> prefix, TermId at_least = kNoTerm) noexcept {
    TupleRange range;
    for (std::size_t i = 0; i < prefix.size(); ++i) range.from[i] = range.to[i] = prefix[i];
    if (prefix.size() < range.from.size()) range.from[prefix.size()] = at_least;
    return range;
  }
};

/// A table's byte and four numbers. Keys sort as their tables and numbers do.
class Key {
 public:
  Key(Table table, const Tuple& numbers) noexcept;
  explicit Key(Table table, std::uint64_t first = 0, std::uint64_t second = 0) noexcept
      : Key(table, Tuple{TermId{first}, TermId{second}}) {}

  operator std::string_view() const noexcept { return {bytes_.data(), size_}; }

  /// The numbers of a stored key, or nothing if it is of another table.
  static std::optional<Tuple> parse(Table table, std::string_view key);

 private:
  std::array<char, 1 + 4 * (1 + sizeof(TermId))> bytes_;
  std::size_t size_ = 0;
};

}  // namespace pathfinder::rdf_store
