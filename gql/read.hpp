#pragma once

#include <memory>

#include "gql/request.hpp"
#include "gql/syntax/ast.hpp"
#include "query/execution.hpp"

namespace pathfinder::gql {

/// Plans a script on one snapshot. The answer is that of its last statement. Throws support::Error,
/// and a SyntaxError if it writes.
[[nodiscard]] std::unique_ptr<query::Execution> read(
    std::shared_ptr<const rdf_store::Snapshot> snapshot, const ast::Script& script,
    const Request& request);

}  // namespace pathfinder::gql
