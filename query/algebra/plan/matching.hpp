#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"
#include "query/algebra/plan/step_test.hpp"
#include "rdf_store/edge_set.hpp"
#include "rdf_store/inline_value.hpp"

namespace pathfinder::query::plan {

// The steps that read the store.

/// Joins each row with the matches of a triple pattern, by a seek in the permutation that suits
/// what the row binds.
struct Scan {
  Slot subject;
  Slot predicate;
  Slot object;
  ActiveGraph graph;   ///< a name that a row leaves unbound is bound by the scan
  bool joins = false;  ///< a row may bind one of its variables
  /// For a negated set, the predicates that do not match. Sorted.
  std::optional<std::vector<rdf_store::TermId>> excluded;
  /// Only these objects are wanted. Sorted and disjoint. Needs `is_whole_predicate()`.
  std::optional<std::vector<rdf_store::IdRange>> objects;
  /// If set, one row stands for all matches, if there are any, and binds only this, their number.
  std::optional<Variable> count;

  /// With `count`: a row stands for matches of one object, and binds that too. An object may come
  /// in several. Needs `is_whole_predicate()`.
  bool counts_by_object = false;

  /// Whether a variable stands in two positions, which a match must then fill alike.
  [[nodiscard]] bool repeats_variable() const noexcept {
    const auto same = [](const Slot& a, const Slot& b) { return a.is_variable() && a == b; };
    const auto is_name = [&](const Slot& slot) {
      return slot.is_variable() && slot.variable == graph.name;
    };
    return same(subject, predicate) || same(subject, object) || same(predicate, object) ||
           is_name(subject) || is_name(predicate) || is_name(object);
  }
  /// Whether every triple of its graphs matches, whatever the row is.
  [[nodiscard]] bool is_everything() const noexcept {
    return !joins && !graph.name && !excluded && subject.is_variable() && predicate.is_variable() &&
           object.is_variable() && !repeats_variable();
  }
  /// Whether it lists the edges of one predicate whatever the row is.
  [[nodiscard]] bool is_whole_predicate() const noexcept {
    return !joins && !graph.name && !predicate.is_variable() && subject.is_variable() &&
           object.is_variable() && subject != object;
  }
};

/// Takes `term` apart if the row binds it. Otherwise it joins the row with the triple terms of the
/// store, by a seek on as many parts as are known, from the subject on.
struct TripleTerms {
  Variable term{};
  Slot subject;
  Slot predicate;
  Slot object;
};

/// Joins each row with every predicate of the store and its number of triples.
struct PredicateCounts {
  Variable predicate{};
  Variable count{};
};

/// Keeps the rows whose `subject`, which all bind, has this predicate and object.
struct Membership {
  Variable subject{};
  rdf_store::TermId predicate{};
  rdf_store::TermId object{};
  rdf_store::GraphSet graphs;
  std::uint64_t matches = 0;  ///< about how many the pattern has alone
  bool negated = false;       ///< keeps the other rows
};

/// A triple pattern seen from an end that every row binds.
struct Link {
  Variable anchor{};
  rdf_store::EdgeSet edges;
};

/// Joins each row with the nodes that all the links lead to, as the value of `target`.
struct Neighbours {
  std::vector<Link> links;
  Variable target{};
  bool joins = false;  ///< a row may bind the target
  /// If set, one row stands for all those nodes, and binds their number in place of the target.
  /// Needs `is_expansion()`.
  std::optional<Variable> count;

  [[nodiscard]] bool is_expansion() const noexcept { return links.size() == 1 && !joins; }
};

/// Keeps the rows from which the link leads anywhere: a semi-join, or negated an anti-join.
struct HasNeighbour {
  Link link;
  bool negated = false;
};

/// Joins each row with the names of those of `graphs` that exist.
struct GraphNames {
  Slot name;
  rdf_store::GraphSet graphs;
};

/// Joins each row with the paths of a pattern.
struct PathSearch {
  const algebra::Element* written = nullptr;  ///< a PathPattern or a PropertyPath
  /// Either may be a variable that some rows bind and others do not; both may be the same.
  Slot subject;
  Slot object;
  ActiveGraph graph;  ///< if it has a name, every row binds that to one of the graphs
  const algebra::Path* path = nullptr;
  /// Empty for a standard property path, which gives each pair of ends once.
  std::optional<pathmodes::Mode> mode;

  /// A row that binds one of these two is joined on it.
  std::optional<Variable> path_variable;
  std::optional<Variable> cost_variable;
  std::optional<Variable> marks_variable;
  /// In place of `path_variable`, if only its length is read. No row binds it.
  std::optional<Variable> length_variable;

  /// Null if there is none. A step must pass both of its tests; `edge_test` has the COST, if set.
  const algebra::StepCondition* each = nullptr;
  std::optional<StepTest> triple_test;
  std::optional<EdgeTest> edge_test;
  std::vector<StepTest> guards;     ///< one for each of `each->guards`
  std::vector<Formula> whole_path;  ///< the condition of `each->whole`, and its identity
  bool between_nodes = false;
  bool edges_are_read = true;  ///< if not, the path may lack its reifiers

  /// No longer path may be given. Never set under a cheapest selector.
  std::optional<std::uint64_t> max_length;

  /// A filter after the search drops every path that costs more.
  std::optional<double> max_cost;
  /// If set, a row may stand for several paths, and binds this to their number, an xsd:integer of
  /// 1 or more. Then `path_variable` is empty.
  std::optional<Variable> count;

  /// With `count`, one row may stand for the paths of many pairs that differ in these ends. Such an
  /// end is bound to a stand-in.
  struct UnreadEnds {
    bool subject = false;
    bool object = false;
    /// The stand-in is the other end for a closed path, and else a new blank node. Only one end is
    /// then unread.
    bool are_compared = false;
  };
  UnreadEnds unread_ends;
  /// About how many rows it gets, if that is known and all their paths are read.
  std::uint64_t expected_rows = 0;

  /// So that threads can share a search with two free ends, one step lists where it starts, by
  /// binding one of them, and another searches from there.
  enum class Part : std::uint8_t { kWhole, kStarts, kFromStarts };
  Part part = Part::kWhole;

  void expect_rows(double rows) noexcept {
    constexpr double kMost = 1e15;
    expected_rows = static_cast<std::uint64_t>(rows < kMost ? rows : kMost);
  }

  /// Needs `path_variable`.
  [[nodiscard]] bool path_is_also_other() const noexcept {
    const Slot slot{.variable = *path_variable};
    return slot == subject || slot == object || cost_variable == path_variable;
  }
};

}  // namespace pathfinder::query::plan
