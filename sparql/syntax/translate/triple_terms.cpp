#include "sparql/syntax/translate/triple_terms.hpp"

#include <fmt/core.h>

namespace pathfinder::sparql::syntax {

using rdf_store::Term;

std::array<Syntax, 3> parts_of(Syntax triple, const Request& request) {
  for (const Syntax part : triple) {
    if (part.is(Rule::kCollection)) {
      request.fail(part, "a list cannot stand inside << >>",
                   "give it a variable or a label; and <<( is written with no space in it");
    }
    if (part.is(Rule::kBlankNode) && part.has(Rule::kProperty)) {
      request.fail(part, "a blank node inside << >> cannot list its properties",
                   "give it a label, and write them outside");
    }
    if (part.is(Rule::kReifiedTriple) && triple.is(Rule::kTripleTerm)) {
      request.fail(part, "a reified triple cannot stand inside a triple term",
                   "write <<( ... )>> for the inner one too, or put its reifier here");
    }
  }
  return {triple[1], triple[2], triple[3]};
}

std::array<Syntax, 3> parts_of_value(Syntax triple_term, const Request& request) {
  const std::array<Syntax, 3> parts = parts_of(triple_term, request);
  for (const Syntax part : parts) {
    if (part.is(Rule::kBlankNode) || part.is(Token::kBlankLabel)) {
      request.fail(part, "a blank node cannot stand in an expression or in VALUES",
                   "bind a variable to it with a pattern, or with BNODE()");
    }
  }
  if (!is_iri(parts[0]) && !parts[0].is(Token::kVariable)) {
    request.fail(parts[0], "the subject of a triple term cannot be a literal or a triple term");
  }
  limit_nesting(parts[2], request);
  return parts;
}

void limit_nesting(Syntax object, const Request& request) {
  for (std::size_t depth = 1; object.is(Rule::kTripleTerm); object = object[3]) {
    if (++depth <= rdf_store::kMaxTripleNesting) continue;
    request.fail(object[0],
                 fmt::format("triple terms are nested deeper than the limit of {}",
                             rdf_store::kMaxTripleNesting),
                 "name the inner triple with a reifier");
  }
}

std::optional<Term> as_triple_term(const algebra::Triple& parts) {
  const auto* subject = std::get_if<Term>(&parts.subject);
  const auto* predicate = std::get_if<Term>(&parts.predicate);
  const auto* object = std::get_if<Term>(&parts.object);
  if (subject == nullptr || predicate == nullptr || object == nullptr ||
      subject->kind == Term::Kind::kLiteral || subject->kind == Term::Kind::kTriple) {
    return {};
  }
  Term triple{.kind = Term::Kind::kTriple};
  rdf_store::append_triple_text({to_text(*subject), to_text(*predicate), to_text(*object)},
                                triple.value);
  return triple;
}

Term translate_constant(Syntax node, Request& request) {
  if (node.is(Token::kVariable)) {
    request.fail(node, "VALUES cannot hold a variable", "build the triple term with BIND");
  }
  if (!node.is(Rule::kTripleTerm)) return request.constant(node);
  const auto [subject, predicate, object] = parts_of_value(node, request);
  Term triple =
      as_triple_term({translate_constant(subject, request), translate_constant(predicate, request),
                      translate_constant(object, request)})
          .value();
  request.note_constant(node, triple);
  return triple;
}

}  // namespace pathfinder::sparql::syntax
