#pragma once

#include <memory>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"

namespace pathfinder::query::plan {

// The steps that combine rows with those of another plan, table or endpoint.

/// Joins each row with a table that is written in the query.
struct Table {
  const algebra::Values* values = nullptr;
  VariableSet keys;  ///< to hash on
};

/// A pipeline that is evaluated alone and kept in a hash table.
struct TableSide {
  Pipeline pipeline;
  /// It reads the row of the frame that it is in, and is evaluated again for each. Otherwise its
  /// seed is the empty solution.
  bool correlated = false;
  VariableSet columns;  ///< what is kept of each solution
  VariableSet keys;     ///< the columns to hash on; with none, it is read only as far as needed
};

/// Joins each row with the compatible solutions of a side.
struct HashJoin {
  TableSide side;
};

/// MINUS: drops each row that is compatible with a solution of the side, if both bind one of the
/// variables `shared`. One that the frame binds is bound on both sides.
struct HashMinus {
  TableSide side;
  VariableSet shared;
};

/// Gives each row once for each of the keys under which a hash join on `=` files or seeks a value
/// (functions/equality_key.hpp), and drops it if the value is an error.
struct EqualityKeys {
  Assignment key;
  bool builds = false;  ///< it ends the side, rather than standing before the join
};

/// Gives each row once for each term of the store that may equal a value, so that a join by `=` can
/// go on as an index join. A later step must test that it does.
struct EqualTerms {
  Assignment term;
  /// The terms that are wanted are its objects. If it is empty, only the value itself is.
  std::optional<rdf_store::TermId> predicate;
  bool of_str = false;  ///< it is STR of the term that is compared; needs `predicate`
};

/// Runs each branch for each row, and gives all their rows.
struct Union {
  std::vector<Pipeline> branches;
  bool is_frame = false;
};

/// A pipeline that may be seeded with many rows at once, told apart by `number`.
struct NumberedBranch {
  Pipeline pipeline;
  Variable number{};
  VariableSet given;  ///< what it reads of a seed
};

/// Gives the rows that the branch makes of each row, or that row itself if there are none. The
/// branch has a step that collects or counts rows only if the join has a single row to work on.
struct LeftJoin {
  NumberedBranch branch;
  VariableSet taken;  ///< what is read of the branch's rows
};

/// Keeps the rows of which the branch makes any, or if `negated` none.
struct SemiJoin {
  NumberedBranch branch;
  bool negated = false;
  bool takes_batches = false;  ///< otherwise the branch gets one seed at a time
};

struct RemoteCall {
  const algebra::Service* service = nullptr;
  Slot endpoint;
  VariableSet columns;
  VariableSet keys;  ///< to hash the whole answer on
  VariableSet sent;  ///< rows may bind these, and every solution of the pattern does
};

/// Joins each row with the answer of another endpoint.
struct RemoteJoin {
  std::shared_ptr<const RemoteCall> call;
};

/// Gives its rows as they are, but reads ahead, so that a later RemoteJoin of the same call has
/// many of them asked about in one request.
struct SendBindings {
  std::shared_ptr<const RemoteCall> call;
  bool is_all = false;  ///< the join will see no other rows than those of one run of this
};

/// Several threads each take the next few rows of `source` through `body`. The rows come in the
/// order that one thread would give. Only first in a pipeline whose seed is the empty solution.
/// Neither of its own is empty.
struct Parallel {
  Pipeline source;
  Pipeline body;
};

}  // namespace pathfinder::query::plan
