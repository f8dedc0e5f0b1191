#pragma once

#include <cstddef>
#include <memory>

#include "rdf_store/store.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Stores the arrays of the predicates that paths are most likely to follow, so that a process
/// which has just opened the store need not build them.
///
/// They only repeat what the permutations hold, so a store is whole with any or none of them. A
/// writer that is destroyed or killed before `commit` changes no answer. A store of format 1 gets
/// none, since the program that made it may write to it again, and would not keep them true.
class AdjacencyWriter {
 public:
  /// Waits for the writer before it, as a Transaction does, and chooses the files to add: those
  /// that take at most `memory_per_file` to build. `cancellation` outlives this.
  AdjacencyWriter(Store& store, std::size_t memory_per_file,
                  const support::Cancellation& cancellation);
  ~AdjacencyWriter();

  [[nodiscard]] std::size_t file_count() const noexcept;

  /// Builds and writes one of the files. Different ones may be written at once.
  void write_file(std::size_t index);

  /// Makes the store use those that were written. Call it once, when none is being written.
  void commit();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
