#pragma once

#include "pathmodes/request.hpp"
#include "query/exec/paths/path_operator.hpp"

namespace pathfinder::query::exec {

/// A path pattern in the terms of pathmodes/, without its ends and its EACH.
pathmodes::Request request_of(const PathSpec& spec, QueryTerms& terms);

}  // namespace pathfinder::query::exec
