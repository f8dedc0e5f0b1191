#pragma once

#include "gql/syntax/ast.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::gql::update {

/// Cuts a statement at each clause that writes. Names get their meaning from `snapshot`, which the
/// program does not need. Throws SyntaxError for what the text alone shows to be wrong.
[[nodiscard]] Program compile(const ast::Query& statement, const rdf_store::Snapshot& snapshot,
                              const Workspace& workspace);

}  // namespace pathfinder::gql::update
