#include "sparql/syntax/translate/query.hpp"

#include <utility>

#include "sparql/syntax/translate/select.hpp"
#include "sparql/syntax/translate/templates.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Query;

void read_construct(Syntax node, Scope& scope, Query& query) {
  query.form = Query::Form::kConstruct;
  const Syntax graph_template = node.get(Rule::kGraphTemplate);
  for (auto& quad :
       translate_template(graph_template, scope, BlankNodes::kAllowed, query.template_terms)) {
    query.construct_template.push_back(std::move(quad.triple));
  }
  query.select.projection = variables_of({graph_template}, scope);
}

void read_describe(Syntax node, Scope& scope, Query& query) {
  query.form = Query::Form::kDescribe;
  for (const Syntax child : node) {
    if (is_iri(child)) query.described_iris.push_back(scope.request.iri(child));
  }
  std::vector<Syntax> named = node.all(Token::kVariable);
  if (node.has(Token::kStar)) {
    for (const Syntax clause : node) {
      if (clause.is(Rule::kGroup) || clause.is(Rule::kValues)) named.push_back(clause);
    }
  }
  query.select.projection = variables_of(named, scope);
}

}  // namespace

Query translate_query(Syntax root, Request& request) {
  for (const Syntax child : root) request.declare(child);
  const Syntax node = root.last();
  request.begin_query();
  Translation translation(request);
  Scope scope(translation);

  Query query{.base_iri = request.base(),
              .dataset = translate_dataset(node.all(Rule::kFrom), request),
              .select = translate_select(node, scope)};
  if (node.is(Rule::kAsk)) query.form = Query::Form::kAsk;
  if (node.is(Rule::kConstruct)) read_construct(node, scope, query);
  if (node.is(Rule::kDescribe)) read_describe(node, scope, query);
  scope.warn_of_namesakes();
  query.variables = std::move(translation.variables);
  query.prefixes.declared = request.prefixes();
  request.end_query(query);
  return query;
}

std::optional<algebra::Dataset> translate_dataset(const std::vector<Syntax>& clauses,
                                                  Request& request) {
  if (clauses.empty()) return std::nullopt;
  algebra::Dataset dataset;
  for (const Syntax clause : clauses) {
    auto& graphs = clause.has(Token::kNamed) ? dataset.named_graphs : dataset.default_graphs;
    graphs.push_back(request.iri(clause.last()));
  }
  return dataset;
}

std::vector<Variable> variables_of(const std::vector<Syntax>& parts, Scope& scope) {
  NamesInScope names;
  for (const Syntax part : parts) names.add(part);
  std::vector<Variable> variables;
  for (const Syntax name : names.tokens()) variables.push_back(scope.variable(name));
  return variables;
}

}  // namespace pathfinder::sparql::syntax
