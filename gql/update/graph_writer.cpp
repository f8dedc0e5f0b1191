#include "gql/update/graph_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "loader/table/names.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {

namespace vocabulary = rdf_store::vocabulary;

GraphWriter::GraphWriter(Workspace& workspace, Changes& changes)
    : workspace_(workspace), changes_(changes) {
  // A counter alone would clash with the ids of a table, or of another store's dump.
  std::random_device device;
  const std::string request = fmt::format("{:08x}{:08x}-", device(), device());
  const loader::TableNames names(workspace.base());
  node_start_ = names.nodes() + request;
  edge_start_ = names.edges() + request;
}

TermId GraphWriter::iri(std::string_view iri) {
  return workspace_.terms().intern(rdf_store::iri_text(iri));
}

TermId GraphWriter::new_iri(const std::string& start) {
  return iri(start + std::to_string(next_number_++));
}

bool GraphWriter::is_literal(TermId id) {
  if (rdf_store::inline_kind(id) != rdf_store::InlineKind::kNone) return true;
  return !QueryTerms::is_triple(id) && workspace_.terms().text(id).starts_with('"');
}

TermId GraphWriter::add_node(std::span<const TermId> labels) {
  const TermId node = new_iri(node_start_);
  const TermId type = iri(vocabulary::kRdfType);
  for (const TermId label : labels) workspace_.insert({node, type, label});
  if (labels.empty()) workspace_.insert({node, type, iri(vocabulary::kRdfsResource)});
  ++changes_.nodes_created;
  changes_.labels_added += labels.size();
  return node;
}

TermId GraphWriter::add_reifier(TermId triple_term) {
  const TermId reifier = new_iri(edge_start_);
  workspace_.insert({reifier, iri(vocabulary::kRdfReifies), triple_term});
  workspace_.edits().reified.insert(triple_term);
  return reifier;
}

bool GraphWriter::has_reifier(TermId triple_term) {
  return workspace_.edits().reified.contains(triple_term) ||
         workspace_.has_triples_to(triple_term, iri(vocabulary::kRdfReifies));
}

TermId GraphWriter::add_edge(const TripleIds& triple, bool needs_reifier) {
  ++changes_.edges_created;
  const TermId term = workspace_.terms().triple(triple);
  if (workspace_.contains(triple)) {
    // The edge that was the triple itself stays an edge of its own.
    if (!has_reifier(term)) workspace_.edits().reifiers.emplace(term, add_reifier(term));
    return add_reifier(term);
  }
  workspace_.insert(triple);
  return needs_reifier || workspace_.is_term_taken(triple) || has_reifier(term) ? add_reifier(term)
                                                                                : term;
}

void GraphWriter::set_property(TermId element, TermId key, TermId literal) {
  element = workspace_.edits().current(element);
  if (QueryTerms::is_triple(element)) {
    if (literal == kNoTerm) return;
    const TermId reifier = add_reifier(element);
    workspace_.edits().reifiers.emplace(std::exchange(element, reifier), reifier);
  }
  bool is_there = false;
  bool has_changed = false;
  for (const TripleIds& triple : workspace_.triples_of(element, key)) {
    if (triple[2] == literal) {
      is_there = true;
    } else if (is_literal(triple[2])) {
      workspace_.erase(triple);
      has_changed = true;
    }
  }
  if (literal != kNoTerm && !is_there) {
    workspace_.insert({element, key, literal});
    has_changed = true;
  }
  if (literal != kNoTerm || has_changed) ++changes_.properties_set;
  if (literal == kNoTerm && has_changed) keep_node(element);
  if (has_changed && on_change) on_change(key);
}

void GraphWriter::remove_other_properties(TermId element, std::span<const TermId> kept) {
  element = workspace_.edits().current(element);
  TermId removed = kNoTerm;
  for (const auto& [subject, key, object] : workspace_.triples_of(element)) {
    if (key == removed || std::ranges::binary_search(kept, key) || !is_literal(object)) continue;
    set_property(element, key, kNoTerm);
    removed = key;
  }
}

void GraphWriter::set_label(TermId node, TermId label, bool is_on) {
  const TermId type = iri(vocabulary::kRdfType);
  const TermId no_label = iri(vocabulary::kRdfsResource);
  if (label == no_label || workspace_.contains({node, type, label}) == is_on) return;
  const auto before = workspace_.triples_of(node, type);
  if (is_on) {
    workspace_.insert({node, type, label});
    if (before.size() == 1 && before[0][2] == no_label) workspace_.erase(before[0]);
    ++changes_.labels_added;
  } else {
    workspace_.erase({node, type, label});
    if (before.size() == 1) workspace_.insert({node, type, no_label});
    ++changes_.labels_removed;
  }
  if (on_change) on_change(label);
}

void GraphWriter::keep_node(TermId node) {
  const TermId type = iri(vocabulary::kRdfType);
  if (!workspace_.has_triples_of(node))
    workspace_.insert({node, type, iri(vocabulary::kRdfsResource)});
}

}  // namespace pathfinder::gql::update
