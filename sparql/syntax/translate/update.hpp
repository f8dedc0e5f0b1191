#pragma once

#include "query/algebra/update.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/request.hpp"

namespace pathfinder::sparql::syntax {

[[nodiscard]] algebra::Update translate_update(Syntax root, Request& request);

}  // namespace pathfinder::sparql::syntax
