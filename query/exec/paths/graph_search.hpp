#pragma once

#include <array>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "pathmodes/path_finder.hpp"
#include "query/algebra/plan/matching.hpp"
#include "query/exec/paths/kept_costs.hpp"
#include "query/exec/paths/path_test.hpp"
#include "query/exec/paths/step_costs.hpp"
#include "query/exec/paths/step_succession.hpp"
#include "query/exec/paths/store_graph.hpp"
#include "query/exec/paths/table_totals.hpp"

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
  /// Needs a finder whose current path is from a table of costs.
  TableTotals& table_totals() {
    if (!rules_->totals) rules_->totals.emplace(rules_->kept->kinds(), costs(), context_);
    return *rules_->totals;
  }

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
    std::optional<KeptCosts> kept;
    std::optional<TableTotals> totals;
    std::optional<pathmodes::PathFinder> finder;
  };

  template <typename Target>
  void set_frame(Target& target);
  void make_rules();
  std::vector<pathmodes::MarkRules> make_mark_rules();
  pathmodes::TableKeeper* keep_costs();
  KeptCosts::Built tabulate(ThreadContext& context, std::uint64_t expected_arcs,
                            support::MemoryBudget& memory) const;

  const plan::PathSearch& spec_;
  const pathmodes::Request& request_;
  StepPatterns& patterns_;
  TermId name_;
  bool merges_edges_;
  ThreadContext& context_;
  StoreGraph graph_;
  pathmodes::SearchContext search_;
  pathmodes::NodeSet known_nodes_;
  std::vector<TermId> imported_;
  std::unique_ptr<Rules> rules_;
};

}  // namespace pathfinder::query::exec
