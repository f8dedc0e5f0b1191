#include "gql/read.hpp"

#include <memory>
#include <utility>

#include "gql/syntax/parser.hpp"
#include "gql/translate/clauses.hpp"

namespace pathfinder::gql {

std::unique_ptr<query::Execution> read(std::shared_ptr<const rdf_store::Snapshot> snapshot,
                                       const ast::Script& script, const Request& request) {
  if (script.first_write) {
    script.source->fail(*script.first_write, "this clause writes, and a query only reads",
                        "send it as an update");
  }
  // With no statement, or none that returns, the answer has no rows.
  query::algebra::Query query{.on_property_graph = true};
  query.select.limit = 0;
  const auto add_statement = [&](const ast::Query& written, bool is_last) {
    translate::Statement statement(script, *snapshot, request);
    translate::Block block{{}, translate::Scope(statement)};
    const bool returns = add_query(written, block);
    if (!is_last) {
      request.warnings.add(written.place,
                           "the rows of this statement are not shown, only those of the last",
                           "send it alone, or join the two with UNION");
    } else if (returns) {
      query = finish(std::move(block));
    }
  };
  syntax::for_each_statement(script, request.budget, request.cancellation, add_statement);
  return std::make_unique<query::Execution>(std::move(snapshot), std::move(query), request.options,
                                            request.cancellation, request.budget,
                                            &request.warnings);
}

}  // namespace pathfinder::gql
