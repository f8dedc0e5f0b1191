#pragma once

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The operators of an EXISTS or an EACH, and the row that is put into them.
struct Frame {
  /// Starts the operators on `row`, which stays valid while they are read.
  Operator& enter(Row row) {
    substitution.set(row);
    rows->start(Batch(row));
    return *rows;
  }

  Substitution substitution;
  OperatorPtr rows;
};

}  // namespace pathfinder::query::exec
