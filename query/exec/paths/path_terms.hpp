#pragma once

#include <memory_resource>
#include <vector>

#include "pathmodes/path.hpp"
#include "query/exec/paths/store_graph.hpp"
#include "query/values/path.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query::exec {

/// Makes values of a query from the paths that a search finds.
class PathTerms {
 public:
  explicit PathTerms(std::pmr::memory_resource& memory) : path_(memory), marks_(&memory) {}

  /// If the search has merged parallel edges, `graph` may be given to choose one of each.
  TermId term_of(const pathmodes::Path& path, QueryTerms::Scratch& scratch,
                 StoreGraph* graph = nullptr) {
    path_.start(TermId{path.start}, path.steps.size());
    for (std::size_t i = 0; const pathmodes::Step& step : path.steps) {
      path_.set_step(i, TermId{step.label}, step.inverse, TermId{step.node});
      if (step.edge() != 0) path_.set_reifier(i, TermId{step.edge()});
      ++i;
    }
    for (std::size_t i = 0; graph != nullptr && i < path.steps.size(); ++i) {
      const auto [from, type, to, backwards, none] = path_.view().step(i);
      const TermId reifier =
          graph->any_reifier({backwards ? to : from, type, backwards ? from : to});
      if (reifier != kNoTerm) path_.set_reifier(i, reifier);
    }
    return scratch.add_path(path_.view());
  }

  /// A list of integers.
  TermId marks_of(const pathmodes::Path& path, QueryTerms::Scratch& scratch) {
    marks_.clear();
    for (const pathmodes::Step& step : path.steps)
      marks_.push_back(rdf_store::integer_id(step.mark));
    return scratch.add_list(marks_);
  }

 private:
  PathBuffer path_;
  std::pmr::vector<TermId> marks_;
};

}  // namespace pathfinder::query::exec
