#pragma once

#include <memory_resource>
#include <utility>
#include <vector>

#include "gql/update/graph_writer.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// Runs the DELETE clauses of one statement. To delete an element again does nothing.
///
/// A clause goes through all its nodes, then all its triples, then all its reifiers, each in the
/// order of their ids, so that most seeks land in the block in hand.
class Deleter {
 public:
  /// The references outlive this.
  Deleter(Workspace& workspace, GraphWriter& writer, Changes& changes);

  void run(const Delete& step, const SavedRows& rows);
  /// Fails if a deleted node still has an edge. A later clause may have deleted those that it had.
  void end_statement();

 private:
  struct Node {
    TermId id;
    Place place;  ///< of the expression that gave it
  };

  /// An edge that has a reifier.
  struct Link {
    TermId reifier;
    TermId term;
    TripleIds triple;

    friend auto operator<=>(const Link&, const Link&) = default;
  };

  void list_elements(TermId value, Place place);
  void delete_nodes(bool detach);
  void delete_triples();
  void delete_links();
  void keep_bereft_nodes();

  /// All that it is the subject or the object of, but for those that make it a label.
  std::pmr::vector<TripleIds> triples_at(TermId node);
  bool is_edge(const TripleIds& triple);
  void erase(const TripleIds& triple);

  Workspace& workspace_;
  GraphWriter& writer_;
  Changes& changes_;
  support::MemoryBudget& budget_;
  TermId type_ = kNoTerm;
  TermId reifies_ = kNoTerm;

  // What the clause has yet to go through, in ids of the store.
  std::pmr::vector<Node> nodes_{&budget_};
  std::pmr::vector<TripleIds> triples_{&budget_};  ///< with all the edges that they stand for
  std::pmr::vector<TermId> reifiers_{&budget_};
  std::pmr::vector<Link> links_{&budget_};
  std::pmr::vector<TermId> bereft_{&budget_};  ///< what has lost a triple

  std::pmr::vector<Node> connected_{&budget_};  ///< deleted while they had edges
};

}  // namespace pathfinder::gql::update
