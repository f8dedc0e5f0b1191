#include "results/graph/cypher_notation.hpp"

#include <string>

#include "rdf_store/vocabulary.hpp"
#include "support/name_characters.hpp"
#include "support/terminal.hpp"
#include "support/utf8.hpp"

namespace pathfinder::results {
namespace {

constexpr Escapes kStringEscapes{{'"', "\\\""}, {'\\', "\\\\"}};
constexpr Escapes kNameEscapes{{'`', "``"}};

void append_quoted(std::string_view text, char quote, const Escapes& escapes, Text& out) {
  Text escaped(out.get_allocator());
  escapes.append(text, escaped);
  out.append(1, quote).append(support::terminal_safe(escaped)) += quote;
}

bool is_plain_name(std::string_view name) {
  for (std::size_t offset = 0; offset < name.size();) {
    if (!support::names::starts_label(support::next_code_point(name, offset))) return false;
  }
  return !name.empty() && !support::names::is_digit(static_cast<unsigned char>(name.front()));
}

void append_name(std::string_view name, Text& out) {
  if (is_plain_name(name)) {
    out += support::terminal_safe(name);
  } else {
    append_quoted(name, '`', kNameEscapes, out);
  }
}

}  // namespace

CypherNotation::CypherNotation(Answer& answer, support::MemoryBudget& budget)
    : GraphNotation(answer, budget, ", "), short_form_(answer.prefixes()) {}

void CypherNotation::append_scalar(const Scalar& scalar, Text& out) {
  if (scalar.kind == Scalar::Kind::kString) {
    append_quoted(scalar.text, '"', kStringEscapes, out);
  } else {
    out += support::terminal_safe(scalar.text);
  }
}

void CypherNotation::append_key(std::string_view key, Text& out) {
  append_name(key, out);
  out += ": ";
}

void CypherNotation::append_node(TermId node, Text& out) {
  const std::pmr::vector<Text> labels = labels_of(node);
  const Entries properties = properties_of(node);
  out += '(';
  if (labels.empty() && properties.empty() && is_known_by_iri(node)) {
    append_name(short_form_.of(terms().text(node)), out);
  }
  for (const Text& label : labels) append_name(label, out += ':');
  if (!properties.empty()) append_entries(properties, out += labels.empty() ? "" : " ");
  out += ')';
}

// A node that was made empty has the type rdfs:Resource. In other RDF, and in a list of edges, one
// with nothing to show is still somebody.
bool CypherNotation::is_known_by_iri(TermId node) {
  const TermId type =
      terms().intern(rdf_store::Term::iri(std::string(rdf_store::vocabulary::kRdfType)));
  return rdf_store::is_iri_text(terms().text(node)) && graph().triples_of(node, type).empty();
}

void CypherNotation::append_edge(TermId edge, const rdf_store::TripleIds& triple, Text& out) {
  append_name(graph().name_of(triple[1], Role::kType), out += "[:");
  const Entries properties = properties_of(edge);
  if (!properties.empty()) append_entries(properties, out += ' ');
  out += ']';
}

void CypherNotation::append_path(PathView path, Text& out) {
  append_path_node(path.start(), out);
  for (std::size_t i = 0; i < path.length(); ++i) {
    const query::PathStep step = path.step(i);
    append_path_edge(step, out += step.backwards ? "<-" : "-");
    append_path_node(step.to, out += step.backwards ? "-" : "->");
  }
}

}  // namespace pathfinder::results
