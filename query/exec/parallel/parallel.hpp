#pragma once

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The query's own thread does all the work unless that takes a while and cores and memory are
/// free. Helper threads then join in, and leave again if other queries need those cores.
///
/// It can be started only once. Needs Options::cores.
OperatorPtr make_parallel(Wiring wiring, const plan::Parallel& step);

}  // namespace pathfinder::query::exec
