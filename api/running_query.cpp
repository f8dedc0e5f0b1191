#include "api/running_query.hpp"

#include <fmt/core.h>

#include <ostream>
#include <utility>

#include "rdf_store/snapshot.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/parser.hpp"
#include "support/error.hpp"

namespace pathfinder::api {

RunningQuery::RunningQuery(const std::shared_ptr<const rdf_store::Snapshot>& snapshot,
                           std::string_view text, const RequestOptions& options,
                           std::shared_ptr<support::Cores> cores)
    : request_(options, std::move(cores)),
      execution_(snapshot,
                 sparql::syntax::parse_query(text, options.base_iri, &request_.budget,
                                             request_.stop.cancellation(), &request_.warnings,
                                             &snapshot->prefixes()),
                 request_.options, request_.stop.cancellation(), request_.budget,
                 &request_.warnings) {}

bool RunningQuery::advance() {
  ++steps_;
  if (std::exchange(ended_, true)) return false;  // it stays ended if the next lines throw
  request_.stop.cancellation().check();
  if (++position_ >= batch_.size()) {
    batch_ = execution_.next();
    position_ = 0;
  }
  ended_ = batch_.empty();
  return !ended_;
}

query::TermId RunningQuery::value_of(std::string_view variable, std::uint64_t solution) const {
  if (solution != steps_) {
    throw support::UsageError("the results have moved past this solution; keep its terms instead");
  }
  for (const query::Column& column : execution_.columns()) {
    if (column.name == variable) return batch_[position_][column.variable];
  }
  throw support::UsageError(fmt::format("the query selects no variable named '{}'", variable));
}

void RunningQuery::write(std::ostream& out, std::string_view format_name) {
  const results::Format format = results::format_for(format_name, execution_.kind());
  if (steps_ > 0 || ended_) throw support::UsageError("these results have been read already");
  ended_ = true;
  support::Output output([&](std::string_view bytes) {
    out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush();
    if (!out) throw support::StorageError("cannot write the results to the stream");
  });
  write_answer(execution_, format, output, request_.budget, results::Threads::kOne);
  output.flush();
}

}  // namespace pathfinder::api
