#include "gql/update/deleter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "query/algebra/scope.hpp"
#include "query/values/path_edge.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {
namespace {

/// Empties `items`, and gives each of them once, in order.
template <typename Item>
std::pmr::vector<Item> take_sorted(std::pmr::vector<Item>& items) {
  std::pmr::vector<Item> taken(items.get_allocator());
  taken.swap(items);
  std::sort(taken.begin(), taken.end());
  taken.erase(std::unique(taken.begin(), taken.end()), taken.end());
  return taken;
}

}  // namespace

Deleter::Deleter(Workspace& workspace, GraphWriter& writer, Changes& changes)
    : workspace_(workspace),
      writer_(writer),
      changes_(changes),
      budget_(workspace.request.budget) {}

void Deleter::run(const Delete& step, const SavedRows& rows) {
  if (rows.size() == 0) return;
  // Then every element is the store's, and its triples can be found from either end.
  workspace_.flush();
  query::VariableSet read;
  for (const algebra::Expression& target : step.targets) read |= algebra::mentioned(target);
  const std::vector<Variable> variables(read.begin(), read.end());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    workspace_.load(rows, row, variables);
    for (const algebra::Expression& target : step.targets)
      list_elements(workspace_.evaluate(target), target.place);
  }
  type_ = writer_.iri(rdf_store::vocabulary::kRdfType);
  reifies_ = writer_.iri(rdf_store::vocabulary::kRdfReifies);
  delete_nodes(step.detach);
  delete_triples();
  delete_links();
  workspace_.flush();
  keep_bereft_nodes();
}

void Deleter::list_elements(TermId value, Place place) {
  workspace_.request.cancellation.check();
  if (value == kNoTerm) return;
  QueryTerms& terms = workspace_.terms();
  query::PropertyGraph& graph = workspace_.graph();
  if (QueryTerms::is_list(value)) {
    for (const TermId item : terms.items(value)) list_elements(item, place);
  } else if (const auto triple = terms.parts(value)) {
    if (!graph.is_deleted(value)) triples_.push_back(*triple);
  } else if (graph.is_element(value)) {
    // An IRI that the store lacks, from a parameter, is as good as deleted.
    const std::optional<TermId> id = terms.stored(value);
    if (id) graph.is_edge(*id) ? reifiers_.push_back(*id) : nodes_.push_back({*id, place});
  } else if (const query::PathView path = terms.path(value)) {
    list_elements(path.start(), place);
    for (std::size_t i = 0; i < path.length(); ++i) {
      list_elements(query::edge_of(path.step(i), terms), place);
      list_elements(path.node(i + 1), place);
    }
  } else {
    workspace_.fail(place, "only a node, an edge or a path can be deleted",
                    "to take away a property or a label, use REMOVE");
  }
}

std::pmr::vector<TripleIds> Deleter::triples_at(TermId node) {
  auto triples = workspace_.triples_of(node);
  for (const TripleIds& triple : workspace_.triples_to(node)) {
    if (triple[1] != type_) triples.push_back(triple);
  }
  return triples;
}

bool Deleter::is_edge(const TripleIds& triple) {
  query::PropertyGraph& graph = workspace_.graph();
  return triple[1] != type_ && graph.is_element(triple[2]) && !graph.is_edge(triple[2]) &&
         !graph.is_edge(triple[0]);
}

void Deleter::erase(const TripleIds& triple) {
  workspace_.request.cancellation.check();
  workspace_.erase(triple);
  for (const TermId end : {triple[0], triple[1] == type_ ? kNoTerm : triple[2]}) {
    query::PropertyGraph& graph = workspace_.graph();
    if (!QueryTerms::is_triple(end) && graph.is_element(end) && !graph.is_deleted(end))
      bereft_.push_back(end);
  }
}

void Deleter::delete_nodes(bool detach) {
  std::ranges::sort(nodes_, {}, &Node::id);
  TermId last = kNoTerm;
  for (const Node& node : nodes_) {
    workspace_.request.cancellation.check();
    if (std::exchange(last, node.id) == node.id) continue;
    if (workspace_.edits().deleted_nodes.insert(node.id).second) ++changes_.nodes_deleted;
    bool is_connected = false;
    for (const TripleIds& triple : triples_at(node.id)) {
      if (!is_edge(triple)) {
        erase(triple);
      } else if (detach) {
        triples_.push_back(triple);
      } else {
        is_connected = true;
      }
    }
    if (is_connected) connected_.push_back(node);
  }
  nodes_.clear();
}

void Deleter::delete_triples() {
  std::pmr::vector<std::pair<TermId, TripleIds>> terms(&budget_);
  for (const TripleIds& triple : take_sorted(triples_)) {
    if (!workspace_.contains(triple)) continue;
    erase(triple);
    terms.emplace_back(workspace_.terms().triple(triple), triple);
  }
  for (const auto& [term, triple] : take_sorted(terms)) {
    workspace_.request.cancellation.check();
    const auto links = workspace_.triples_to(term, reifies_);
    for (const TripleIds& link : links) links_.push_back({link[0], term, triple});
    if (!links.empty()) continue;
    workspace_.edits().deleted_triples.insert(triple);
    ++changes_.edges_deleted;
  }
}

void Deleter::delete_links() {
  std::pmr::vector<std::pair<TermId, TripleIds>> thinned(&budget_);
  for (const TermId reifier : take_sorted(reifiers_)) {
    workspace_.request.cancellation.check();
    for (const TripleIds& link : workspace_.triples_of(reifier, reifies_)) {
      const auto triple = workspace_.terms().parts(link[2]);
      if (!triple) continue;
      links_.push_back({reifier, link[2], *triple});
      thinned.emplace_back(link[2], *triple);
    }
  }
  for (const auto& [reifier, term, triple] : take_sorted(links_)) {
    workspace_.request.cancellation.check();
    ++changes_.edges_deleted;
    workspace_.erase({reifier, reifies_, term});
    if (!workspace_.triples_of(reifier, reifies_).empty()) continue;  // it names another edge too
    workspace_.edits().deleted_reifiers.emplace(reifier, triple);
    // Any triple that it kept would make it a node.
    for (const TripleIds& own : triples_at(reifier)) erase(own);
  }
  for (const auto& [term, triple] : take_sorted(thinned)) {
    if (!workspace_.has_triples_to(term, reifies_)) erase(triple);
  }
}

/// What was a node only by a triple that is gone must not go with it.
void Deleter::keep_bereft_nodes() {
  query::PropertyGraph& graph = workspace_.graph();
  for (const TermId node : take_sorted(bereft_)) {
    workspace_.request.cancellation.check();
    if (!graph.is_deleted(node) && !graph.is_node(node)) writer_.keep_node(node);
  }
}

void Deleter::end_statement() {
  for (const auto& [node, place] : connected_) {
    workspace_.request.cancellation.check();
    type_ = writer_.iri(rdf_store::vocabulary::kRdfType);
    if (triples_at(node).empty()) continue;
    workspace_.fail(place,
                    fmt::format("the node {} cannot be deleted while it has edges",
                                support::excerpt(workspace_.graph().element_id(node))),
                    "delete those too, or write DETACH DELETE");
  }
}

}  // namespace pathfinder::gql::update
