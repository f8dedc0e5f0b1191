#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "pathmodes/mode.hpp"
#include "query/algebra/path.hpp"
#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The pattern of an EACH, planned once, as a question about one step.
struct StepTest {
  /// Which parts of a step the pattern and the cost mention.
  bool reads_from = false;
  bool reads_predicate = false;
  bool reads_to = false;

  /// Takes the value of the COST expression for one solution of the pattern: kNoTerm for an error
  /// or where there is no COST, and valid during the call only. Returns whether it wants more.
  using Visitor = std::function<bool(TermId cost)>;

  /// Visits the solutions of the pattern for a step, given in walking order. A part that is not
  /// read may be kNoTerm. `row` is the input row, which names the active graph if a variable does;
  /// nothing else in it matters.
  std::function<void(Row row, TermId from, TermId predicate, TermId to, const Visitor& visit)> run;

  /// The pattern planned alone, for when a search has asked about so many steps that to list all
  /// its solutions is cheaper.
  struct Listing {
    double estimated_rows = 0;
    /// The listed steps are the forbidden ones, as under a lone FILTER NOT EXISTS.
    bool forbids = false;
    using Visitor = std::function<void(TermId from, TermId predicate, TermId to, TermId cost)>;
    /// The parts of a step that are read are canonical ids.
    std::function<void(Row row, const Visitor& visit)> run;
  };
  /// Only where the list gives every step the solutions that `run` does.
  std::optional<Listing> listing;
};

/// What the planner asks of a path search.
struct PathSpec {
  /// Either may be a variable that some input rows bind and others do not; both may be the same.
  Slot subject;
  Slot object;
  /// If it has a name, every input row binds that to one of the graphs.
  ActiveGraph graph;
  algebra::Path path;

  /// Empty for a standard property path, which gives each pair of ends once.
  std::optional<pathmodes::Mode> mode;
  /// For a standard property path inside EXISTS or EACH: an end that this row binds counts as a
  /// constant, so that it has a path of length zero even if the graph lacks it. May be null.
  const Substitution* constants = nullptr;

  /// Empty when nothing reads the path. A row that binds one of these two is joined on it.
  std::optional<Variable> path_variable;
  std::optional<Variable> cost_variable;
  std::optional<StepTest> each;

  /// No longer path may be given. Never set under a cheapest selector.
  std::optional<std::uint64_t> max_length;

  /// If set, a row may stand for several paths, and binds this to their number, an xsd:integer of
  /// 1 or more. Then `path_variable` is empty.
  std::optional<Variable> count_variable;
  /// With `count_variable`: nothing reads an end that the input leaves free, so one row may stand
  /// for the paths of many pairs.
  bool count_all_pairs = false;

  /// False asks for the plain algorithms, without shortcuts (Options::optimise).
  bool optimise = true;
};

/// Joins each row of `input` with the paths of `spec`. Throws InputError if the expression is past
/// the limit on the size of an automaton.
OperatorPtr make_path_operator(ThreadContext& context, OperatorPtr input, PathSpec spec);

}  // namespace pathfinder::query::exec
