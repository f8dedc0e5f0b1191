#pragma once

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <string_view>

#include "api/request.hpp"
#include "sparql/execution.hpp"

namespace pathfinder::api {

/// What stands behind a Results: an execution, read a row at a time.
class RunningQuery {
 public:
  RunningQuery(std::shared_ptr<const rdf_store::Snapshot> snapshot, std::string_view text,
               const RequestOptions& options);

  [[nodiscard]] sparql::Execution& execution() noexcept { return execution_; }

  bool advance();
  /// In the row that `advance` moved to.
  [[nodiscard]] sparql::TermId value_of(std::string_view variable) const;

  void write(std::ostream& out, std::string_view format_name);

 private:
  Request request_;
  sparql::Execution execution_;
  sparql::Batch batch_;
  std::size_t position_ = 0;
  bool begun_ = false;
  bool ended_ = false;
};

}  // namespace pathfinder::api
