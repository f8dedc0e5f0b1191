#include "results/graph/graph_notation.hpp"

#include <algorithm>
#include <string>

#include "query/values/json.hpp"
#include "query/values/loose.hpp"
#include "query/values/path_edge.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::results {
namespace {

/// The spelled nodes take at most this, and at most one part in so many of what is left.
constexpr std::size_t kMostSpelledBytes = 64 * support::kMebibyte;
constexpr std::size_t kSpelledPart = 16;
/// About what the table of spelled nodes takes for one, besides its text.
constexpr std::size_t kBytesOfEntry = 64;

}  // namespace

GraphNotation::GraphNotation(Answer& answer, support::MemoryBudget& budget, std::string_view comma)
    : terms_(answer.terms()),
      cancellation_(answer.cancellation()),
      budget_(budget),
      comma_(comma),
      graph_(answer.property_graph() != nullptr
                 ? *answer.property_graph()
                 : own_graph_.emplace(terms_, rdf_store::GraphSet::everything(), budget,
                                      cancellation_)),
      scratch_(terms_),
      spelled_nodes_(&budget) {}

void GraphNotation::append(TermId value, Text& out) {
  scratch_.clear();
  append_value(value, out);
}

void GraphNotation::append_value(TermId value, Text& out) {
  cancellation_.check();
  if (value == kNoTerm) {
    out += "null";
  } else if (QueryTerms::is_list(value)) {
    append_list(value, out);
  } else if (QueryTerms::is_map(value)) {
    append_map(value, out);
  } else if (query::loose::is_path(value)) {
    append_path(query::loose::path(value), out);
  } else if (const TermParts term(terms_.text(value)); term.kind != TermParts::Kind::kLiteral) {
    append_element(terms_.canonical(value), out);
  } else if (in_element_ || !query::has_path_datatype(term.text)) {
    append_literal(term, out);
  } else if (const PathView path = terms_.path(value)) {
    append_copy_of(path, out);
  } else {
    append_literal(TermParts(terms_.text(value)), out);
  }
}

void GraphNotation::append_list(TermId list, Text& out) {
  out += '[';
  std::string_view comma;
  for (const TermId item : terms_.items(list)) {
    append_value(item, out += std::exchange(comma, comma_));
  }
  out += ']';
}

void GraphNotation::append_map(TermId map, Text& out) {
  const std::span<const TermId> items = terms_.items(map);
  Entries entries(&budget_);
  std::string buffer;
  for (std::size_t i = 0; i < items.size(); i += 2) {
    entries.emplace_back(TermParts(terms_.text(items[i])).unescaped(buffer), items[i + 1]);
  }
  std::ranges::sort(entries);
  append_entries(entries, out);
}

void GraphNotation::append_entries(const Entries& entries, Text& out) {
  out += '{';
  std::string_view comma;
  for (const auto& [key, value] : entries) {
    append_key(key, out += std::exchange(comma, comma_));
    append_value(value, out);
  }
  out += '}';
}

void GraphNotation::append_literal(const TermParts& literal, Text& out) {
  std::string buffer;
  if (literal.datatype != rdf_store::vocabulary::kRdfJson) {
    return append_scalar(scalar_of(literal, buffer), out);
  }
  const Text json(literal.unescaped(buffer), &budget_);
  const std::optional<TermId> value = query::from_json(json, terms_, scratch_);
  value ? append_value(*value, out) : append_scalar({Scalar::Kind::kString, json}, out);
}

void GraphNotation::append_element(TermId element, Text& out) {
  if (const auto known = spelled_nodes_.find(element); known != spelled_nodes_.end()) {
    out += known->second;
    return;
  }
  const std::size_t start = out.size();
  const bool outer = std::exchange(in_element_, true);
  const std::optional<rdf_store::TripleIds> triple = graph_.edge(element);
  triple ? append_edge(element, *triple, out) : append_node(element, out);
  in_element_ = outer;

  if (triple) return;  // a node comes again with each of its edges, and an edge seldom does
  const std::string_view spelled = std::string_view(out).substr(start);
  spelled_bytes_ += spelled.size() + kBytesOfEntry;
  if (spelled_bytes_ <= std::min(kMostSpelledBytes, budget_.available() / kSpelledPart)) {
    spelled_nodes_.emplace(element, spelled);
  } else {
    spelled_nodes_.clear();
    spelled_bytes_ = 0;
  }
}

// The view of a path literal lasts only until the next is asked for.
void GraphNotation::append_copy_of(PathView path, Text& out) {
  query::PathBuffer copy(budget_);
  copy.assign(path);
  append_path(copy.view(), out);
}

void GraphNotation::append_path_node(TermId node, Text& out) {
  if (spelled_nodes_.contains(node)) return append_element(node, out);
  const bool outer = std::exchange(in_element_, true);
  append_value(node, out);
  in_element_ = outer;
}

void GraphNotation::append_path_edge(const query::PathStep& step, Text& out) {
  cancellation_.check();
  const TermId edge = query::edge_of(step, terms_);
  if (edge == kNoTerm) return append_value(kNoTerm, out);
  const bool outer = std::exchange(in_element_, true);
  append_edge(
      edge,
      {step.backwards ? step.to : step.from, step.predicate, step.backwards ? step.from : step.to},
      out);
  in_element_ = outer;
}

std::pmr::vector<Text> GraphNotation::labels_of(TermId node) {
  std::pmr::vector<Text> labels(&budget_);
  for (const TermId label : graph_.labels(node))
    labels.emplace_back(graph_.name_of(label, Role::kLabel));
  std::ranges::sort(labels);
  return labels;
}

GraphNotation::Entries GraphNotation::properties_of(TermId element) {
  Entries entries(&budget_);
  for (const auto& [key, value] : graph_.properties(element, scratch_)) {
    entries.emplace_back(graph_.name_of(key, Role::kKey), value);
  }
  std::ranges::sort(entries);
  return entries;
}

}  // namespace pathfinder::results
