#pragma once

#include <span>
#include <string>

#include "sparql/algebra/variable_set.hpp"
#include "sparql/exec/operator.hpp"

namespace pathfinder::sparql::exec {

struct ServiceSpec {
  Slot endpoint;
  std::string query;
  bool silent = false;
  VariableSet columns;
  VariableSet keys;
  std::span<const std::string> allow_remote;
};

/// Joins each row with the answer of another endpoint. Each endpoint is asked once, when the first
/// row names it.
OperatorPtr make_service(Context& context, OperatorPtr input, ServiceSpec spec);

}  // namespace pathfinder::sparql::exec
