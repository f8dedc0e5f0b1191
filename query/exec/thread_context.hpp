#pragma once

#include <cstddef>
#include <optional>

#include "query/algebra/node.hpp"
#include "query/values/batch.hpp"
#include "query/values/batch_buffer.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/graph_set.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query::functions {
class Environment;
}

namespace pathfinder::query::exec {

class FilterErrors;

/// What all the operators of one query share. It outlives them.
struct ThreadContext {
  const rdf_store::Snapshot& snapshot;
  QueryTerms& terms;
  functions::Environment& environment;
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings& warnings;
  FilterErrors& filter_errors;
  /// Planning adds hidden variables, so the width of a row is known only once operators run.
  VariableNames& variables;
  bool timed = false;

  [[nodiscard]] std::size_t width() const noexcept { return variables.size(); }
  [[nodiscard]] BatchBuffer buffer() const {
    VariableSet all;
    for (std::uint32_t i = 0; i < width(); ++i) all.insert(Variable{i});
    return {std::move(all), width(), terms, budget};
  }
};

/// A position of a pattern: a variable, or a constant's canonical id.
struct Slot {
  TermId constant = kNoTerm;
  Variable variable{};

  [[nodiscard]] bool is_variable() const noexcept { return constant == kNoTerm; }
  /// kNoTerm for a variable that the row leaves unbound. May be loose.
  [[nodiscard]] TermId in(Row row) const noexcept {
    return is_variable() ? row[variable] : constant;
  }

  friend bool operator==(const Slot&, const Slot&) = default;
};

/// The graph that a pattern is matched in.
struct ActiveGraph {
  /// Without `name`, the merge of these. With it, the graphs that it may name.
  rdf_store::GraphSet graphs = rdf_store::GraphSet::default_graph();
  /// Under `GRAPH ?name`.
  std::optional<Variable> name;
};

/// The solution that EXISTS or EACH is putting into its pattern, whose variables act as constants
/// there. A part of the pattern that is evaluated alone starts from this row, and what it keeps
/// holds until `version` changes. For a whole query the row is the empty solution.
struct Substitution {
  Row row;
  std::size_t version = 0;

  void set(Row next) noexcept {
    row = next;
    ++version;
  }
};

}  // namespace pathfinder::query::exec
