#pragma once

#include <memory>
#include <vector>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The operators that combine rows with those of other operators, or of a table.

OperatorPtr make_table(Wiring wiring, const plan::Table& step);

/// The pipeline of a plan::TableSide, and the frame whose row is its seed.
struct Side {
  OperatorPtr rows;
  const Substitution& frame;
};
OperatorPtr make_hash_join(Wiring wiring, const plan::HashJoin& step, Side side);
/// `frame` is the one that the step itself is in.
OperatorPtr make_hash_minus(Wiring wiring, const plan::HashMinus& step, Side side,
                            const Substitution& frame);
OperatorPtr make_equality_keys(Wiring wiring, const plan::EqualityKeys& step,
                               functions::Evaluator value);

OperatorPtr make_equal_terms(Wiring wiring, const plan::EqualTerms& step,
                             functions::Evaluator value);

/// `frame`, if any, is set to each row before the branches run.
OperatorPtr make_union(Wiring wiring, std::vector<OperatorPtr> branches,
                       std::unique_ptr<Substitution> frame);
OperatorPtr make_left_join(Wiring wiring, const plan::LeftJoin& step, OperatorPtr branch);
OperatorPtr make_semi_join(Wiring wiring, const plan::SemiJoin& step, OperatorPtr branch);

}  // namespace pathfinder::query::exec
