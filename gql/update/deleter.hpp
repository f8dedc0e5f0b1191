#pragma once

#include <memory_resource>
#include <utility>
#include <vector>

#include "gql/update/graph_writer.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::gql::update {

/// Runs the DELETE clauses of one statement. To delete an element again does nothing.
class Deleter {
 public:
  /// The references outlive this.
  Deleter(Workspace& workspace, GraphWriter& writer, Changes& changes);

  void run(const Delete& step, const SavedRows& rows);
  /// Fails if a deleted node still has an edge. A later clause may have deleted those that it had.
  void end_statement();

 private:
  struct Target {
    SavedValues::Cell element;
    Place place;
  };

  void list_elements(TermId value, Place place, std::pmr::vector<Target>& targets);
  void delete_node(TermId node, bool detach, Place place);
  void delete_edge(TermId edge);
  /// All the edges that it stands for.
  void delete_triple(const TripleIds& triple);
  void delete_reifier(TermId reifier, TermId triple_term);
  bool is_edge(const TripleIds& triple);
  void erase(const TripleIds& triple);
  void clean_up();

  Workspace& workspace_;
  GraphWriter& writer_;
  Changes& changes_;

  // All in ids of the store.
  TermId type_ = kNoTerm;
  TermId reifies_ = kNoTerm;
  support::HashSet<TermId> bereft_terms_;  ///< triple terms that have lost a reifier
  support::HashSet<TermId> bereft_nodes_;  ///< nodes that have lost a triple
  support::HashSet<TermId> detached_;
  std::pmr::vector<std::pair<TermId, Place>> connected_;  ///< deleted while they had edges
};

}  // namespace pathfinder::gql::update
