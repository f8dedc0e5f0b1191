#pragma once

#include <memory>

#include "query/exec/joins/service_answers.hpp"
#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Asks for what `answers` lacks.
OperatorPtr make_remote_join(Wiring wiring, std::shared_ptr<ServiceAnswers> answers);

OperatorPtr make_send_bindings(Wiring wiring, std::shared_ptr<ServiceAnswers> answers, bool is_all);

}  // namespace pathfinder::query::exec
