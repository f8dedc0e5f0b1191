#include "sparql/syntax/translate/triples.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "rdf_store/vocabulary.hpp"

namespace pathfinder::sparql::syntax {
namespace {

namespace vocabulary = rdf_store::vocabulary;

Node iri_node(std::string_view iri) { return rdf_store::Term::iri(std::string(iri)); }

/// The token of a verb that is one IRI or variable.
std::optional<Syntax> plain_predicate(Syntax verb) {
  while (verb.has_one_child()) verb = verb[0];
  return verb.is(Rule::kNone) ? std::optional(verb) : std::nullopt;
}

}  // namespace

std::size_t text_size(const Node& node) noexcept {
  const auto* term = std::get_if<rdf_store::Term>(&node);
  return term == nullptr ? 0 : term->value.size() + term->datatype.size() + term->language.size();
}

void TripleReader::read(Syntax triples_block) {
  bool after_dot = false;
  for (const Syntax child : triples_block) {
    if (child.is(Token::kDot) && after_dot) request_.fail(child, "this dot ends no triple");
    after_dot = child.is(Token::kDot);
    if (after_dot) continue;

    const Syntax subject = child[0];
    if (child.has_one_child() && subject.child_count() == 2) {
      request_.fail(subject, "this subject needs a predicate and an object");
    }
    read_properties(child, read_node(subject));
  }
}

void TripleReader::add_paths(Syntax property, const Node& /*subject*/,
                             std::span<const Node> /*objects*/) {
  request_.fail(property[0], "a path cannot stand here, only in a WHERE clause of its own");
}

Node TripleReader::read_node(Syntax node) {
  if (node.is(Token::kVariable)) return variable(node);
  if (node.is(Token::kBlankLabel)) return blank(node);
  if (node.is(Rule::kCollection)) return read_collection(node);
  if (!node.is(Rule::kBlankNode)) return request_.constant(node);
  Node subject = blank(node);
  read_properties(node, subject);
  return subject;
}

Node TripleReader::read_collection(Syntax node) {
  auto item = ++node.begin();
  const auto cell_or_nil = [&] {
    return (*item).is(Token::kCloseParen) ? iri_node(vocabulary::kRdfNil) : blank(node);
  };
  Node head = cell_or_nil();
  for (Node cell = head; !(*item).is(Token::kCloseParen);) {
    const Syntax place = *item;
    emit(place, cell, iri_node(vocabulary::kRdfFirst), read_node(place));
    ++item;
    Node rest = cell_or_nil();
    emit(place, std::move(cell), iri_node(vocabulary::kRdfRest), rest);
    cell = std::move(rest);
  }
  return head;
}

void TripleReader::read_properties(Syntax parent, const Node& subject) {
  for (const Syntax child : parent) {
    if (child.is(Rule::kProperty)) read_property(child, subject);
  }
}

void TripleReader::read_property(Syntax property, const Node& subject) {
  std::optional<Node> predicate;
  if (const auto token = plain_predicate(property[0])) predicate = read_node(*token);

  std::vector<Node> objects_of_path;
  for (auto child = ++property.begin(); child != property.end(); ++child) {
    if ((*child).is(Token::kComma)) continue;
    if (predicate) {
      emit(*child, subject, *predicate, read_node(*child));
    } else {
      request_.charge(*child, 2 * sizeof(Node) + text_size(subject));
      objects_of_path.push_back(read_node(*child));
    }
  }
  if (!predicate) add_paths(property, subject, objects_of_path);
}

void TripleReader::emit(Syntax place, Node subject, Node predicate, Node object) {
  request_.charge(place, text_size(subject) + text_size(predicate) + text_size(object));
  add(place, {std::move(subject), std::move(predicate), std::move(object)});
}

}  // namespace pathfinder::sparql::syntax
