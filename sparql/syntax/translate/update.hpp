#pragma once

#include "sparql/algebra/update.hpp"
#include "sparql/syntax/translate/request.hpp"

namespace pathfinder::sparql::syntax {

[[nodiscard]] algebra::Update translate_update(Syntax root, Request& request);

}  // namespace pathfinder::sparql::syntax
