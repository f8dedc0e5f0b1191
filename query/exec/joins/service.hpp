#pragma once

#include <memory>

#include "query/exec/joins/service_answers.hpp"
#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Joins each row with the answer of another endpoint, and asks for what `answers` lacks.
OperatorPtr make_service(ThreadContext& context, OperatorPtr input,
                         std::shared_ptr<ServiceAnswers> answers);

/// Gives the rows of its input as they are, but reads ahead, and has `answers` ask about many of
/// them in one request. `is_all` says that the SERVICE will see no other rows than those of one
/// run.
OperatorPtr make_service_prefetch(ThreadContext& context, OperatorPtr input,
                                  std::shared_ptr<ServiceAnswers> answers, bool is_all);

}  // namespace pathfinder::query::exec
