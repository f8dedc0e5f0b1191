#include "sparql/syntax/translate/templates.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "sparql/syntax/escapes.hpp"
#include "sparql/syntax/translate/triple_terms.hpp"
#include "sparql/syntax/translate/triples.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using rdf_store::Term;

/// Reads blocks in which a blank node is a term, and which may be split into graphs.
class QuadReader : public TripleReader {
 public:
  QuadReader(Request& request, BlankNodes blank_nodes)
      : TripleReader(request), blank_nodes_(blank_nodes) {}

  void read_quads(Syntax node) {
    for (const Syntax child : node) {
      if (child.is(Rule::kTriplesBlock)) read(child);
      if (!child.is(Rule::kGraphQuads)) continue;
      graph_ = child[1].is(Token::kVariable) ? variable(child[1]) : request_.constant(child[1]);
      read_quads(child);
      graph_.reset();
    }
  }

 protected:
  Node blank(Syntax node) override {
    if (blank_nodes_ == BlankNodes::kRefused) {
      if (node.is(Rule::kReifiedTriple) || node.is(Rule::kReifier) || node.is(Rule::kAnnotation)) {
        request_.fail(node, "a reifier with no name is a blank node, which cannot be deleted so",
                      "match it with a variable, as in DELETE WHERE { :a :p :b ~ ?r {| :q ?v |} }");
      }
      request_.fail(node, "a blank node cannot be deleted by name",
                    "match it with a variable, as in DELETE WHERE { ?node :p :o }");
    }
    if (node.is(Token::kBlankLabel)) return Term::blank(unescape_name(node.text()).substr(2));
    return Term::blank(fmt::format("-{}", unlabelled_++));  // no label starts with a dash
  }

  std::optional<Node> graph_;

 private:
  BlankNodes blank_nodes_;
  std::size_t unlabelled_ = 0;
};

class TemplateReader final : public QuadReader {
 public:
  TemplateReader(Scope& scope, BlankNodes blank_nodes,
                 std::vector<algebra::TripleTerm>& triple_terms)
      : QuadReader(scope.request, blank_nodes), scope_(scope), triple_terms_(triple_terms) {}

  std::vector<algebra::QuadTemplate> quads;

 private:
  Node variable(Syntax token) override { return scope_.variable(token); }

  void add(Syntax place, algebra::Triple triple) override {
    request_.charge(place, 2 * sizeof(algebra::QuadTemplate) + (graph_ ? text_size(*graph_) : 0));
    quads.push_back({std::move(triple), graph_});
  }

  Node triple_term(Syntax place, algebra::Triple parts) override {
    request_.charge(place, 2 * sizeof(algebra::TripleTerm));
    triple_terms_.push_back({scope_.translation.hidden_variable(place), std::move(parts)});
    return triple_terms_.back().term;
  }

  Scope& scope_;
  std::vector<algebra::TripleTerm>& triple_terms_;
};

class DataReader final : public QuadReader {
 public:
  DataReader(Request& request, bool insert)
      : QuadReader(request, insert ? BlankNodes::kAllowed : BlankNodes::kRefused),
        data{.insert = insert} {}

  algebra::ChangeData data;

 private:
  Node variable(Syntax token) override {
    request_.fail(token, "DATA cannot hold a variable",
                  "leave out DATA, and bind the variable in a WHERE clause");
  }

  void add(Syntax place, algebra::Triple triple) override {
    if (data.insert) require_rdf(place, triple);
    data.quads.push_back({text_of(triple.subject), text_of(triple.predicate),
                          text_of(triple.object), graph_ ? text_of(*graph_) : ""});
    request_.charge(place, sizeof(algebra::ChangeData::Quad) + data.quads.back().graph.size());
  }

  Node triple_term(Syntax place, algebra::Triple parts) override {
    require_rdf(place, parts);
    return as_triple_term(parts).value();
  }

  void require_rdf(Syntax place, const algebra::Triple& triple) const {
    const Term::Kind kind = std::get<Term>(triple.subject).kind;
    if (kind == Term::Kind::kLiteral) {
      request_.fail(place, "the subject of this triple is a literal, which RDF does not allow");
    }
    if (kind == Term::Kind::kTriple) {
      request_.fail(place, "the subject of this triple is a triple term, which RDF does not allow",
                    "to say something about a triple, write << ... >> with no round brackets");
    }
  }

  static std::string text_of(const Node& node) { return rdf_store::to_text(std::get<Term>(node)); }
};

}  // namespace

std::vector<algebra::QuadTemplate> translate_template(
    Syntax node, Scope& scope, BlankNodes blank_nodes,
    std::vector<algebra::TripleTerm>& triple_terms) {
  TemplateReader reader(scope, blank_nodes, triple_terms);
  reader.read_quads(node);
  return std::move(reader.quads);
}

algebra::ChangeData translate_data(Syntax quads, Request& request, bool insert) {
  DataReader reader(request, insert);
  reader.read_quads(quads);
  return std::move(reader.data);
}

}  // namespace pathfinder::sparql::syntax
