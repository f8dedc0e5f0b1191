#pragma once

#include "pathmodes/request.hpp"
#include "query/algebra/plan/matching.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query::exec {

/// A path pattern in the terms of pathmodes/, without its ends and its EACH.
pathmodes::Request request_of(const plan::PathSearch& spec, QueryTerms& terms);

}  // namespace pathfinder::query::exec
