#include "sparql/syntax/translate/update.hpp"

#include <fmt/core.h>

#include <unordered_set>
#include <utility>

#include "sparql/syntax/escapes.hpp"
#include "sparql/syntax/translate/patterns.hpp"
#include "sparql/syntax/translate/query.hpp"
#include "sparql/syntax/translate/templates.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Clear;
using algebra::Modify;

/// The graph of a node that ends with DEFAULT or with an IRI.
std::optional<std::string> graph_or_default(Syntax node, Request& request) {
  if (!is_iri(node.last())) return std::nullopt;
  return request.iri(node.last());
}

algebra::Load load(Syntax node, Request& request) {
  algebra::Load result{request.iri(node[node.has(Token::kSilent) ? 2 : 1])};
  if (node.has(Token::kInto)) result.graph = request.iri(node.last());
  return result;
}

Clear clear(Syntax node, Request& request) {
  Clear result{.graph = graph_or_default(node, request).value_or(""),
               .drop = node.has(Token::kDrop)};
  if (node.has(Token::kDefault)) result.target = Clear::Target::kDefault;
  if (node.has(Token::kNamed)) result.target = Clear::Target::kNamed;
  if (node.has(Token::kAll)) result.target = Clear::Target::kAll;
  return result;
}

algebra::Transfer transfer(Syntax node, Request& request) {
  const std::vector<Syntax> graphs = node.all(Rule::kGraphOrDefault);
  return {.from = graph_or_default(graphs[0], request),
          .to = graph_or_default(graphs[1], request),
          .clears_destination = !node.has(Token::kAdd),
          .drops_source = node.has(Token::kMove)};
}

/// The pattern of DELETE WHERE, which is its template.
algebra::Group pattern_of(const Modify& modify) {
  algebra::Group group;
  for (const algebra::TripleTerm& term : modify.template_terms) group.elements.push_back({term});
  for (const auto& [triple, graph] : modify.deleted) {
    if (!graph) {
      group.elements.push_back({triple});
      continue;
    }
    auto* last = group.elements.empty() ? nullptr
                                        : std::get_if<algebra::Graph>(&group.elements.back().value);
    if (last == nullptr || last->name != *graph) {
      last = &group.elements.emplace_back().value.emplace<algebra::Graph>(algebra::Graph{*graph});
    }
    last->group.elements.push_back({triple});
  }
  return group;
}

void apply_with(Syntax name, Request& request, Modify& modify) {
  for (auto* quads : {&modify.deleted, &modify.inserted}) {
    for (algebra::QuadTemplate& quad : *quads) {
      if (!quad.graph) quad.graph = request.constant(name);
    }
  }
  if (!modify.where.dataset) {
    modify.where.dataset = {.default_graphs = {request.iri(name)}, .all_named = true};
  }
}

Modify modify(Syntax node, Request& request) {
  request.begin_query();
  Translation translation(request);
  Scope scope(translation);
  Modify result;
  const std::vector<Syntax> templates = node.all(Rule::kQuads);
  if (node.has(Token::kDelete)) {
    result.deleted =
        translate_template(templates.front(), scope, BlankNodes::kRefused, result.template_terms);
  }
  if (node.has(Token::kInsert)) {
    result.inserted =
        translate_template(templates.back(), scope, BlankNodes::kAllowed, result.template_terms);
  }

  algebra::Query& where = result.where;
  where.dataset = translate_dataset(node.all(Rule::kUsingGraph), request);
  if (const auto group = node.find(Rule::kGroup)) {
    where.select.where = translate_group(*group, scope);
  } else {
    translation.join(node, result.deleted.size() + result.template_terms.size());
    where.select.where = pattern_of(result);
  }
  where.select.projection = variables_of(templates, scope);
  where.variables = std::move(translation.variables);
  request.charge(node, request.base().size());
  where.base_iri = request.base();
  if (node.is(Rule::kWith)) apply_with(node[1], request, result);
  scope.warn_of_namesakes();
  where.prefixes.declared = request.prefixes_for_messages(node);
  request.end_query(where);
  return result;
}

class UpdateTranslator {
 public:
  explicit UpdateTranslator(Request& request) : request_(request) {}

  algebra::Update translate(Syntax root) {
    algebra::Update update;
    bool after_operation = false;
    for (const Syntax child : root) {
      if (request_.declare(child)) continue;
      if (child.is(Token::kSemicolon)) {
        if (!after_operation) request_.fail(child, "this semicolon ends no operation");
      } else {
        request_.charge(child, 2 * sizeof(algebra::Operation));
        update.operations.push_back({action(child), child.has(Token::kSilent)});
      }
      after_operation = !child.is(Token::kSemicolon);
    }
    return update;
  }

 private:
  decltype(algebra::Operation::action) action(Syntax node) {
    if (node.is(Rule::kLoad)) return load(node, request_);
    if (node.is(Rule::kClear)) return clear(node, request_);
    if (node.is(Rule::kCreate)) return algebra::Create{request_.iri(node.last())};
    if (node.is(Rule::kTransfer)) return transfer(node, request_);
    if (!node.has(Token::kData)) return modify(node, request_);
    claim_blank_labels(node);
    return translate_data(node.last(), request_, node.is(Rule::kInsert));
  }

  /// Two blocks of data in one request cannot share a label.
  void claim_blank_labels(Syntax data) {
    std::unordered_set<std::string> labels;
    data.walk([&](Syntax node) {
      if (!node.is(Token::kBlankLabel)) return true;
      std::string label = unescape_name(node.text());
      if (claimed_labels_.contains(label)) {
        request_.fail(
            node,
            fmt::format("{} is already used in another operation", support::excerpt(node.text())),
            "put both triples in one INSERT DATA, or use another label");
      }
      labels.insert(std::move(label));
      return false;
    });
    claimed_labels_.merge(labels);
  }

  Request& request_;
  std::unordered_set<std::string> claimed_labels_;
};

}  // namespace

algebra::Update translate_update(Syntax root, Request& request) {
  return UpdateTranslator(request).translate(root);
}

}  // namespace pathfinder::sparql::syntax
