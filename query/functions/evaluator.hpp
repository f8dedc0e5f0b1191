#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "query/algebra/expression.hpp"
#include "query/values/batch.hpp"
#include "query/values/query_terms.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::rdf_store {
class GraphSet;
}
namespace pathfinder::query {
class PropertyGraph;
}

namespace pathfinder::query::functions {

class FunctionState;

/// What the expressions of one query share: NOW(), compiled regexes, decoded values.
class Environment {
 public:
  /// The references outlive this. Cheap: a query with no expression has one too. `start` is the
  /// value of NOW(), which the environments of one query must share.
  Environment(QueryTerms& terms, const support::Cancellation& cancellation,
              support::MemoryBudget& budget, support::Warnings& warnings, std::string base_iri,
              std::chrono::system_clock::time_point start = std::chrono::system_clock::now());
  ~Environment();

  /// Makes it that of a query on the property graph of `graphs`. Comes before any other use.
  void use_property_graph(const rdf_store::GraphSet& graphs);
  /// Null unless it is.
  [[nodiscard]] PropertyGraph* property_graph() noexcept;

  /// For this folder's own use.
  FunctionState& context() noexcept { return *context_; }

 private:
  std::unique_ptr<FunctionState> context_;
};

/// Gives the value of an EXISTS or of a scalar subquery for a row. It is valid until the next call.
using PatternReader = std::function<TermId(Row)>;
/// Called once for each of those, while the expression that has it is compiled.
using PatternPlanner = std::function<PatternReader(const algebra::Expression&)>;
/// Gives path:degree of a term, which may be loose, in the graph that is active for a row.
using DegreeCounter = std::function<std::uint64_t(TermId, Row)>;

/// An expression, compiled once and then evaluated on rows or on whole batches.
///
/// An error in the sense of SPARQL is a result, not an exception; only limits throw.
class Evaluator {
 public:
  /// The rows of a batch that gave an error.
  struct Errors {
    std::size_t count = 0;
    std::uint32_t first_row = 0;
  };

  /// `environment` outlives this; the other arguments need not. Needs `count_degree` if the
  /// expression calls path:degree, and `width`, the number of variables of the query, if it has a
  /// pattern inside a lambda.
  Evaluator(const algebra::Expression& expression, Environment& environment,
            const PatternPlanner& plan_pattern, const DegreeCounter& count_degree = {},
            std::size_t width = 0);
  Evaluator(Evaluator&&) noexcept;
  Evaluator& operator=(Evaluator&&) noexcept;
  ~Evaluator();

  /// The value, or kNoTerm for an error. A loose id is one of the row's, or is in `scratch`.
  TermId evaluate(Row row, QueryTerms::Scratch& scratch);

  /// Like `evaluate`, for a further expression on the solution that the environment saw last, as
  /// a single row: BNODE gives the nodes that it gave there.
  TermId evaluate_further(Row row, QueryTerms::Scratch& scratch);

  /// The effective boolean value; empty for an error, though some errors come as false.
  std::optional<bool> test(Row row);

  /// Keeps those of `rows` for which `test` would give true; counts those for which it would give
  /// an error.
  Errors filter(Batch batch, Selection& rows);

  /// One value a row, as `evaluate` gives. Valid until the next call on this evaluator, and while
  /// `batch` and `scratch` are. For a lone variable it is the batch's own column.
  std::span<const TermId> evaluate(Batch batch, QueryTerms::Scratch& scratch);

  /// Whether each value takes a bounded, small room in a scratch (a variable, a constant, a number,
  /// a truth value, a date part...) and does not depend on BNODE's per-solution state, so that a
  /// whole batch may be evaluated at once.
  [[nodiscard]] bool has_small_values() const noexcept;

 private:
  struct Program;
  std::unique_ptr<Program> program_;
};

/// Whether a function, named as in algebra::Expression, can give two values for the same
/// arguments within one query, as RAND and BNODE can.
[[nodiscard]] bool is_volatile(const std::string& function);

}  // namespace pathfinder::query::functions
