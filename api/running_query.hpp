#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "api/request.hpp"
#include "languages/request.hpp"

namespace pathfinder::api {

/// What stands behind a Results: an answer, read a row at a time.
class RunningQuery {
 public:
  /// Plans a query.
  RunningQuery(const std::shared_ptr<const rdf_store::Snapshot>& snapshot, std::string_view text,
               const RequestOptions& options, std::shared_ptr<support::Cores> cores);

  /// Runs an update to its end.
  RunningQuery(rdf_store::Store& store, std::string_view text, const RequestOptions& options);

  [[nodiscard]] std::vector<std::string> variables() const;
  [[nodiscard]] const Changes& changes() const noexcept { return changes_; }
  /// Needs `advance` to have given a solution.
  [[nodiscard]] query::QueryTerms& terms() { return answer_->terms(); }

  /// Moves to the next solution, if there is one.
  bool advance();
  /// How often `advance` has been called, which is the number of the current solution.
  [[nodiscard]] std::uint64_t steps() const noexcept { return steps_; }
  /// Throws UsageError unless `solution` is the number of the current one.
  [[nodiscard]] query::TermId value_of(std::string_view variable, std::uint64_t solution) const;

  void write(std::ostream& out, std::string_view format_name);

 private:
  Request request_;
  std::unique_ptr<query::Answer> answer_;  ///< null for an update that returns nothing
  Changes changes_;
  query::Batch batch_;
  std::size_t position_ = 0;
  std::uint64_t steps_ = 0;
  bool ended_ = false;
};

}  // namespace pathfinder::api
