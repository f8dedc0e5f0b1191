#include "gql/update/deleter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "query/algebra/scope.hpp"
#include "query/values/path_edge.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {

Deleter::Deleter(Workspace& workspace, GraphWriter& writer, Changes& changes)
    : workspace_(workspace),
      writer_(writer),
      changes_(changes),
      bereft_terms_(&workspace.request.budget),
      bereft_nodes_(&workspace.request.budget),
      detached_(&workspace.request.budget),
      connected_(&workspace.request.budget) {}

void Deleter::run(const Delete& step, const SavedRows& rows) {
  if (rows.size() == 0) return;
  // Then every element is the store's, and its triples can be found from either end.
  workspace_.flush();
  query::VariableSet read;
  for (const algebra::Expression& target : step.targets) read |= algebra::mentioned(target);
  const std::vector<Variable> variables(read.begin(), read.end());
  std::pmr::vector<Target> targets(&workspace_.request.budget);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    workspace_.load(rows, row, variables);
    for (const algebra::Expression& target : step.targets)
      list_elements(workspace_.evaluate(target), target.place, targets);
  }

  type_ = writer_.iri(rdf_store::vocabulary::kRdfType);
  reifies_ = writer_.iri(rdf_store::vocabulary::kRdfReifies);
  std::pmr::vector<std::pair<TermId, Place>> nodes(&workspace_.request.budget);
  for (const auto& [element, place] : targets) {
    workspace_.request.cancellation.check();
    const TermId id = workspace_.restore(element);
    if (workspace_.graph().edge(id)) {
      delete_edge(id);
    } else {
      nodes.emplace_back(id, place);
    }
  }
  for (const auto& [node, place] : nodes) delete_node(node, step.detach, place);
  clean_up();
}

void Deleter::list_elements(TermId value, Place place, std::pmr::vector<Target>& targets) {
  if (value == kNoTerm) return;
  QueryTerms& terms = workspace_.terms();
  if (QueryTerms::is_list(value)) {
    for (const TermId item : terms.items(value)) list_elements(item, place, targets);
    return;
  }
  query::PropertyGraph& graph = workspace_.graph();
  if (const query::PathView path = terms.path(value)) {
    for (std::size_t i = 0; i <= path.length(); ++i) {
      targets.push_back({workspace_.save(path.node(i)), place});
      if (i < path.length())
        targets.push_back({workspace_.save(query::edge_of(path.step(i), terms)), place});
    }
    return;
  }
  value = terms.canonical(value);
  if (!graph.edge(value) && !graph.is_node(value)) {
    workspace_.fail(place, "only a node, an edge or a path can be deleted",
                    "to take away a property or a label, use REMOVE");
  }
  targets.push_back({workspace_.save(value), place});
}

void Deleter::erase(const TripleIds& triple) {
  workspace_.erase(triple);
  if (triple[1] != type_ && !writer_.is_literal(triple[2]) && !QueryTerms::is_triple(triple[2]))
    bereft_nodes_.insert(triple[2]);
  bereft_nodes_.insert(triple[0]);
}

void Deleter::delete_edge(TermId edge) {
  if (const auto triple = workspace_.terms().parts(edge)) {
    if (!workspace_.edits().deleted_triples.contains(*triple)) delete_triple(*triple);
    return;
  }
  for (const TripleIds& link : workspace_.triples_of(edge, reifies_)) {
    if (QueryTerms::is_triple(link[2])) delete_reifier(edge, link[2]);
  }
}

void Deleter::delete_triple(const TripleIds& triple) {
  if (!workspace_.contains(triple)) return;
  const TermId term = workspace_.terms().triple(triple);
  for (const TripleIds& link : workspace_.triples_to(term, reifies_)) delete_reifier(link[0], term);
  if (!bereft_terms_.contains(term)) {
    workspace_.edits().deleted_triples.insert(triple);
    ++changes_.edges_deleted;
  }
  erase(triple);
}

void Deleter::delete_reifier(TermId reifier, TermId triple_term) {
  ++changes_.edges_deleted;
  bereft_terms_.insert(triple_term);
  workspace_.erase({reifier, reifies_, triple_term});
  if (!workspace_.triples_of(reifier, reifies_).empty()) return;  // it names another edge too
  workspace_.edits().deleted_reifiers.emplace(reifier, *workspace_.terms().parts(triple_term));
  // Any triple that it kept would make it a node.
  for (const TripleIds& triple : workspace_.triples_of(reifier)) erase(triple);
  for (const TripleIds& triple : workspace_.triples_to(reifier)) erase(triple);
}

bool Deleter::is_edge(const TripleIds& triple) {
  query::PropertyGraph& graph = workspace_.graph();
  return triple[1] != type_ && !writer_.is_literal(triple[2]) && !graph.edge(triple[2]) &&
         !graph.edge(triple[0]);
}

void Deleter::delete_node(TermId node, bool detach, Place place) {
  workspace_.request.cancellation.check();
  const bool is_first_time = workspace_.edits().deleted_nodes.insert(node).second;
  if (is_first_time) {
    ++changes_.nodes_deleted;
  } else if (!detach || detached_.contains(node)) {
    return;
  }
  if (detach) detached_.insert(node);
  auto triples = workspace_.triples_of(node);
  for (const TripleIds& triple : workspace_.triples_to(node)) {
    if (triple[1] != type_) triples.push_back(triple);  // it stays a label of other nodes
  }
  bool is_connected = false;
  for (const TripleIds& triple : triples) {
    workspace_.request.cancellation.check();
    if (!is_edge(triple)) {
      erase(triple);
    } else if (detach) {
      delete_triple(triple);
    } else {
      is_connected = true;
    }
  }
  if (is_connected) connected_.emplace_back(node, place);
}

void Deleter::clean_up() {
  for (const TermId term : bereft_terms_) {
    workspace_.request.cancellation.check();
    if (!workspace_.has_triples_to(term, reifies_)) erase(*workspace_.terms().parts(term));
  }
  bereft_terms_.clear();
  detached_.clear();
  workspace_.flush();

  // What was a node only by a triple that is gone must not go with it.
  std::pmr::vector<TermId> nodes(bereft_nodes_.begin(), bereft_nodes_.end(),
                                 &workspace_.request.budget);
  bereft_nodes_.clear();
  std::ranges::sort(nodes);
  for (const TermId node : nodes) {
    workspace_.request.cancellation.check();
    if (!workspace_.edits().is_deleted(node, workspace_.terms()) &&
        !workspace_.graph().is_node(node))
      writer_.keep_node(node);
  }
}

void Deleter::end_statement() {
  for (const auto& [node, place] : connected_) {
    type_ = writer_.iri(rdf_store::vocabulary::kRdfType);
    const auto is_left = [&](const TripleIds& triple) { return is_edge(triple); };
    if (std::ranges::none_of(workspace_.triples_of(node), is_left) &&
        std::ranges::none_of(workspace_.triples_to(node), is_left))
      continue;
    workspace_.fail(place,
                    fmt::format("the node {} cannot be deleted while it has edges",
                                support::excerpt(workspace_.graph().element_id(node))),
                    "delete those too, or write DETACH DELETE");
  }
}

}  // namespace pathfinder::gql::update
