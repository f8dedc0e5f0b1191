#pragma once

#include <cstdint>
#include <memory>

#include "gql/request.hpp"
#include "gql/syntax/ast.hpp"
#include "query/answer.hpp"
#include "rdf_store/store.hpp"

namespace pathfinder::gql::update {

/// How much a request has changed.
struct Changes {
  std::uint64_t nodes_created = 0;
  std::uint64_t nodes_deleted = 0;
  std::uint64_t edges_created = 0;
  std::uint64_t edges_deleted = 0;
  std::uint64_t labels_added = 0;
  std::uint64_t labels_removed = 0;
  std::uint64_t properties_set = 0;  ///< or removed
};

struct Outcome {
  Changes changes;
  std::unique_ptr<query::Answer> answer;  ///< of the last statement; null if that has no RETURN
};

/// Runs a script as one transaction, in which each clause sees those before it. On return it is on
/// disk; after an exception (support::Error) nothing has changed. The rows of the answer have been
/// computed by then.
Outcome run(rdf_store::Store& store, const ast::Script& script, const Request& request);

}  // namespace pathfinder::gql::update
