#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string_view>

#include "api/request.hpp"
#include "query/execution.hpp"

namespace pathfinder::api {

/// What stands behind a Results: an execution, read a row at a time.
class RunningQuery {
 public:
  RunningQuery(const std::shared_ptr<const rdf_store::Snapshot>& snapshot, std::string_view text,
               const RequestOptions& options, std::shared_ptr<support::Cores> cores);

  [[nodiscard]] query::Execution& execution() noexcept { return execution_; }

  /// Moves to the next solution, if there is one.
  bool advance();
  /// How often `advance` has been called, which is the number of the current solution.
  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }
  /// Throws UsageError unless `solution` is the number of the current one.
  [[nodiscard]] query::TermId value_of(std::string_view variable, std::uint64_t solution) const;

  void write(std::ostream& out, std::string_view format_name);

 private:
  Request request_;
  query::Execution execution_;
  query::Batch batch_;
  std::size_t position_ = 0;
  std::uint64_t steps_ = 0;
  bool ended_ = false;
};

}  // namespace pathfinder::api
