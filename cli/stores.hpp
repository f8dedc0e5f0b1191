#pragma once

#include <span>

#include "cli/command.hpp"
#include "loader/load.hpp"
#include "rdf_store/store.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::cli {

/// The budget that --memory sets for a query or an update. Under a small one, a part is held back
/// for the program and the store's caches, so that the process stays within it and a quarter.
class WorkMemory {
 public:
  explicit WorkMemory(const Arguments& arguments);

  [[nodiscard]] support::MemoryBudget& budget() noexcept { return budget_; }

 private:
  support::MemoryBudget budget_;
  support::Reservation overhead_;
};

/// --db, which must be given.
Flags db_flag();

/// --db or --data, one of which must be given.
Flags db_or_data_flags();

/// --skip-errors and the flags of tables, for --data.
Flags data_reading_flags();

/// Opens --db with `access`, or loads --data into a temporary store, which is writable. The caches
/// follow --memory and --adjacency-cache, if the command has those.
rdf_store::Store open_store(const Arguments& arguments, rdf_store::Store::Access access,
                            const support::Cancellation& cancellation);

/// Loads, and shows the progress on a terminal.
loader::LoadReport load_with_progress(rdf_store::Store& store,
                                      std::span<const loader::Document> documents,
                                      loader::LoadOptions options,
                                      const support::Cancellation& cancellation);

}  // namespace pathfinder::cli
