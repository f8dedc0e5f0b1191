#pragma once

#include <map>
#include <optional>
#include <string>

#include "query/options.hpp"
#include "rdf_store/term.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::gql {

/// By name, without the `$`. Null is empty; a list or a map is an rdf:JSON literal, and a node its
/// IRI.
using Parameters = std::map<std::string, std::optional<rdf_store::Term>, std::less<>>;

/// What a script is run with. All of it outlives the answer, except for `parameters`.
struct Request {
  const Parameters& parameters;
  query::Options options;
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings& warnings;  ///< those that the parser had
};

}  // namespace pathfinder::gql
