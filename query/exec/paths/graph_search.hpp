#pragma once

#include <array>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "pathmodes/path_finder.hpp"
#include "query/algebra/plan/matching.hpp"
#include "query/exec/paths/path_test.hpp"
#include "query/exec/paths/step_costs.hpp"
#include "query/exec/paths/step_succession.hpp"
#include "query/exec/paths/store_graph.hpp"

namespace pathfinder::query::exec {

/// Refuses too large an expression, with InputError.
void check_request(pathmodes::Request request, ThreadContext& context);

/// All that searches one active graph. It serves every input row that names that graph.
class GraphSearch {
 public:
  /// `name` is that of the graph, if a variable gives it. With `merges_edges`, an edge
  /// is a triple, even if the pattern has `~ ?edge`. The references outlive this.
  GraphSearch(const plan::PathSearch& spec, const pathmodes::Request& request,
              StepPatterns& patterns, TermId name, bool merges_edges, ThreadContext& context);

  /// Makes ready for the searches of a row: for its graph, and its values of WITH.
  void prepare(Row row);

  // These need that.
  pathmodes::PathFinder& finder() { return *rules_->finder; }
  pathmodes::SearchContext& context() noexcept { return search_; }

  /// Of the part of the EACH that has the COST.
  StepCosts& costs() { return rules_->edges ? *rules_->edges : *rules_->triples; }

  bool has_node(pathmodes::NodeId node);
  StoreGraph& graph() noexcept { return graph_; }

 private:
  /// What depends on the values of WITH.
  struct Rules {
    std::optional<StepCosts> triples;
    std::optional<StepCosts> edges;
    std::array<std::optional<StepSuccession>, 2> successions;
    std::list<StepCosts> guards;
    std::optional<PathTest> whole_path;
    std::optional<pathmodes::PathFinder> finder;
  };

  template <typename Target>
  void set_frame(Target& target);
  void make_rules();
  std::vector<pathmodes::MarkRules> make_mark_rules();

  const plan::PathSearch& spec_;
  const pathmodes::Request& request_;
  StepPatterns& patterns_;
  TermId name_;
  ThreadContext& context_;
  StoreGraph graph_;
  pathmodes::SearchContext search_;
  pathmodes::NodeSet known_nodes_;
  std::vector<TermId> imported_;
  std::unique_ptr<Rules> rules_;
};

}  // namespace pathfinder::query::exec
