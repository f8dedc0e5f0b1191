#include "sparql/syntax/translate/triples.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "rdf_store/vocabulary.hpp"
#include "sparql/syntax/translate/triple_terms.hpp"

namespace pathfinder::sparql::syntax {
namespace {

namespace vocabulary = rdf_store::vocabulary;

Node iri_node(std::string_view iri) { return rdf_store::Term::iri(std::string(iri)); }

/// The token of a verb that is one IRI or variable.
std::optional<Syntax> plain_predicate(Syntax verb) {
  while (verb.has_one_child()) verb = verb[0];
  return verb.is(Rule::kNone) ? std::optional(verb) : std::nullopt;
}

bool annotates(Syntax node) { return node.is(Rule::kReifier) || node.is(Rule::kAnnotation); }

bool is_annotated(Syntax::Iterator object, Syntax::Iterator end) {
  return ++object != end && annotates(*object);
}

bool is_fixed_term(const Node& node) {
  const auto* term = std::get_if<rdf_store::Term>(&node);
  return term != nullptr && term->kind != rdf_store::Term::Kind::kBlank;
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
    if (subject.is(Rule::kTripleTerm) && plain_predicate(child[1][0])) {
      request_.warn(subject, "a triple term is never a subject, so no such triple can exist",
                    "for what is said about a triple, write << ... >> with no round brackets");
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
  if (node.is(Rule::kTripleTerm)) return make_triple_term(node, node[3], read_parts(node));
  if (node.is(Rule::kReifiedTriple)) return read_reified(node);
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

algebra::Triple TripleReader::read_parts(Syntax node) {
  const auto [subject, predicate, object] = parts_of(node, request_);
  return {read_node(subject), read_node(predicate), read_node(object)};
}

Node TripleReader::read_reified(Syntax node) {
  Node term = make_triple_term(node, node[3], read_parts(node));
  Node reifier = node[4].is(Rule::kReifier) ? read_reifier(node[4]) : blank(node);
  emit(node, reifier, iri_node(vocabulary::kRdfReifies), std::move(term));
  return reifier;
}

Node TripleReader::read_reifier(Syntax node) {
  if (node.has_one_child()) return blank(node);
  if (node[1].has(Rule::kProperty)) {
    request_.fail(node[1], "a reifier cannot list its properties in [ ]", "write them in {| |}");
  }
  return read_node(node[1]);
}

// An annotation is about the reifier right before it, or else about a new one.
void TripleReader::read_annotations(Syntax::Iterator& object, Syntax::Iterator end,
                                    algebra::Triple triple) {
  const Node term = make_triple_term(*object, *object, std::move(triple));
  Node reifier;
  for (bool is_named = false; is_annotated(object, end);) {
    const Syntax node = *++object;
    const bool names = node.is(Rule::kReifier);
    if (names || !is_named) {
      reifier = names ? read_reifier(node) : blank(node);
      emit(node, reifier, iri_node(vocabulary::kRdfReifies), term);
    }
    read_properties(node, reifier);
    is_named = names;
  }
}

Node TripleReader::make_triple_term(Syntax place, Syntax object, algebra::Triple parts) {
  limit_nesting(object, request_);
  request_.charge(place,
                  text_size(parts.subject) + text_size(parts.predicate) + text_size(parts.object));
  const bool is_fixed = is_fixed_term(parts.subject) && is_fixed_term(parts.object);
  std::optional<rdf_store::Term> constant = is_fixed ? as_triple_term(parts) : std::nullopt;
  if (!constant) return triple_term(place, std::move(parts));
  request_.note_constant(place, *constant);
  return std::move(*constant);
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
    if (predicate && is_annotated(child, property.end())) {
      Node object = read_node(*child);
      emit(*child, subject, *predicate, object);
      read_annotations(child, property.end(), {subject, *predicate, std::move(object)});
    } else if (predicate) {
      emit(*child, subject, *predicate, read_node(*child));
    } else if (annotates(*child)) {
      request_.fail((*child)[0], "only a single triple can have a reifier or an annotation",
                    "for the edges of a path, write (:p+ EACH (?a, ?e, ?b ~ ?edge) { ?edge ... })");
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
