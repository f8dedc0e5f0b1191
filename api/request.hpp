#pragma once

#include "api/boundary.hpp"
#include "pathfinder/store.hpp"
#include "sparql/options.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::api {

/// The options and limits of one query or update.
struct Request {
  explicit Request(const RequestOptions& given)
      : options{.union_default_graph = given.union_default_graph,
                .allow_remote = given.allow_remote,
                .allow_files = given.allow_files},
        stop(given.stop, given.timeout),
        budget(given.memory.value_or(support::MemoryBudget::kUnlimited)) {}

  sparql::Options options;
  Stoppable stop;
  support::MemoryBudget budget;
};

}  // namespace pathfinder::api
