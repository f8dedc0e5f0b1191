#pragma once

#include <memory>

#include "api/boundary.hpp"
#include "languages/request.hpp"
#include "pathfinder/store.hpp"
#include "query/options.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::api {

/// The options and limits of one query or update.
struct Request {
  /// Throws UsageError for an option that makes no sense.
  explicit Request(const RequestOptions& given, std::shared_ptr<support::Cores> cores = nullptr);

  [[nodiscard]] languages::Resources resources() noexcept {
    return {stop.cancellation(), budget, warnings};
  }

  query::Options options;
  Stoppable stop;
  support::MemoryBudget budget;
  support::Warnings warnings;
};

}  // namespace pathfinder::api
