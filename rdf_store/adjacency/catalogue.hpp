#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rdf_store/adjacency/array_file.hpp"
#include "rdf_store/edge_set.hpp"
#include "rdf_store/engine/records.hpp"
#include "rdf_store/quad.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// A seek costs as much as some tens of rows, so with more changed nodes arrays stop paying.
constexpr std::uint64_t most_changed_nodes(std::uint64_t rows) noexcept { return 64 + rows / 64; }

/// A file with the edges that one predicate had in the default graph, in one direction.
struct StoredArrays {
  TermId predicate = kNoTerm;
  Direction direction = Direction::kForward;
  ArrayFileId file;
  std::uint64_t room = 0;  ///< how many more nodes may change before the file is given up

  [[nodiscard]] EdgeSet edge_set() const {
    return {.predicate = predicate, .direction = direction};
  }

  /// The nodes whose rows have changed since the file was written, sorted.
  [[nodiscard]] std::vector<TermId> changed_nodes(const View& view) const;

  /// The tuple of Table::kChangedRows for one of those.
  [[nodiscard]] Tuple change_of(TermId node) const noexcept {
    return {predicate, TermId{static_cast<std::uint64_t>(direction)}, node};
  }
};

/// The files of arrays that one version of a store has: the one record of Table::kCatalogue.
class Catalogue {
 public:
  explicit Catalogue(const View& view);
  void write(RecordSink& sink) const;

  /// Sorted by predicate and direction.
  [[nodiscard]] std::span<const StoredArrays> entries() const noexcept { return entries_; }
  [[nodiscard]] std::optional<StoredArrays> find(const EdgeSet& set) const;

  /// Replaces any entry of that predicate and direction.
  void put(const StoredArrays& entry);
  void erase(const StoredArrays& entry);

 private:
  std::vector<StoredArrays> entries_;
};

/// Keeps the catalogue true through a change of quads. It lists the nodes whose rows the files no
/// longer have right, and gives up a file that has too many.
class ChangedRows {
 public:
  /// `view` is the store before the change, and outlives this, as does `budget`.
  ChangedRows(const View& view, support::MemoryBudget& budget);

  /// Takes each quad that is inserted or erased, in any order.
  void note(const Quad& quad) {
    if (quad.graph == kDefaultGraph && !files_.empty()) note_edge(quad);
  }

  /// Writes Table::kChangedRows to `rows` and the catalogue to `catalogue`, if they change. Returns
  /// whether a file was given up. Nothing may follow.
  bool finish(int format, RecordSink& rows, RecordSink& catalogue);

 private:
  struct Changes {
    StoredArrays file;
    support::HashSet<TermId> nodes;
    bool are_too_many = false;
  };

  void note_edge(const Quad& quad);

  const View& view_;
  support::MemoryBudget& budget_;
  Catalogue catalogue_;
  std::vector<Changes> files_;  ///< in the order of the catalogue
};

}  // namespace pathfinder::rdf_store
