#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/algebra/query.hpp"
#include "support/cores.hpp"

namespace pathfinder::query {

/// How a query or an update is evaluated.
struct Options {
  /// Replaces the dataset that the query names.
  std::optional<algebra::Dataset> dataset;
  /// Without FROM, the default graph is the merge of all graphs.
  bool union_default_graph = false;
  /// SERVICE and LOAD reach only URLs under one of these.
  std::vector<std::string> allow_remote;
  /// LOAD may read `file:` IRIs.
  bool allow_files = false;
  /// Off, each part of a query is evaluated alone and in the order written, as the standard
  /// defines it. Tests compare the two.
  bool optimise = true;
  /// For tests: takes even on a few triples the ways that pay only on many, threads included.
  bool as_if_large = false;
  /// Operators measure their time, for Execution::explain.
  bool timed = false;
  /// The cores that the query shares with others. Without any, it runs on one thread.
  std::shared_ptr<support::Cores> cores;
  /// The names of the optimiser's passes to skip.
  std::vector<std::string> disabled_passes;
};

}  // namespace pathfinder::query
