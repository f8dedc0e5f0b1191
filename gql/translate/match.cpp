#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/chain.hpp"
#include "gql/translate/clauses.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/pieces.hpp"
#include "gql/translate/search.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Builtin;
using algebra::Expression;
using Direction = ast::EdgePattern::Direction;
using LabelKind = ast::LabelExpression::Kind;
using Role = Statement::Role;

/// Adds the names that `connective` joins. False if the expression has anything else in it.
bool list_names(const ast::LabelExpression& labels, LabelKind connective,
                std::vector<const ast::Name*>& names) {
  if (labels.kind == LabelKind::kName) names.push_back(&labels.name);
  if (labels.kind != connective) return labels.kind == LabelKind::kName;
  return std::ranges::all_of(
      labels.operands, [&](const auto& operand) { return list_names(operand, connective, names); });
}

/// Translates one MATCH: first its nodes and fixed edges, then its searches, which may read those,
/// and last its conditions, which may read all.
class Matcher {
 public:
  Matcher(const ast::Match& match, Block& block)
      : match_(match),
        block_(block),
        statement_(block.scope.statement()),
        scope_(block.scope),
        has_different_edges_(match.edges == ast::Match::Edges::kUnsaid
                                 ? std::ranges::none_of(match.patterns, has_own_restrictor)
                                 : match.edges == ast::Match::Edges::kDifferent) {}

  void add() {
    std::deque<Route> routes;
    for (const ast::PathPattern& pattern : match_.patterns)
      add_fixed_parts(routes.emplace_back(Route{pattern, chain_of(pattern)}));
    // The WHERE is a part of shortestPath's search, and may read the other patterns.
    for (const bool functions : {false, true}) {
      for (Route& route : routes) {
        if (route.pattern.is_function == functions) add_searches(route);
      }
      for (const Route& route : routes) {
        if (route.pattern.is_function == functions && route.pattern.variable) name_path(route);
      }
    }
    std::vector<Piece> different;
    for (const Route& route : routes) {
      // Neo4j's functions may use an edge of the rest of the MATCH.
      if (has_different_edges_ && !route.pattern.is_function) {
        different.insert(different.end(), route.pieces.begin(), route.pieces.end());
      } else if (route.pattern.mode.restrictor == pathmodes::Restrictor::kTrail) {
        require_different_edges(route.pieces, filters());
      }
    }
    require_different_edges(different, filters());
    for (const Pending& pending : pending_) add_conditions(pending);
    for (const Route& route : routes) {
      for (const ast::Expression* condition : route.chain.conditions)
        filters().push_back(translate_condition(*condition, scope_));
    }
    if (match_.where) add_where(routes);
    close();
  }

 private:
  /// A path pattern, and what it matches.
  struct Route {
    const ast::PathPattern& pattern;
    Chain chain;
    std::vector<Variable> nodes{};
    std::vector<Piece> pieces{};
  };

  /// A node or an edge whose conditions are yet to be translated.
  struct Pending {
    const ast::Filler* filler;
    Typed element;
    bool has_labels_left;
  };

  std::vector<Expression>& filters() { return pattern_.group.filters; }

  void add_fixed_parts(Route& route) {
    for (const Chain::Junction& junction : route.chain.junctions) {
      statement_.count_pattern(route.pattern.place);
      route.nodes.push_back(add_node(junction));
    }
    route.pieces.resize(route.chain.links.size());
    for (std::size_t i = 0; i < route.pieces.size(); ++i) {
      const ast::EdgePattern* edge = route.chain.links[i].edge;
      if (edge != nullptr) route.pieces[i] = add_edge(*edge, route.nodes[i], route.nodes[i + 1]);
    }
  }

  /// The value of a variable that is in scope already, or null. Fails unless it may be of `type`.
  const Typed* known(const std::optional<ast::Name>& name, Type type) const {
    const Typed* value = name ? scope_.find(name->text) : nullptr;
    if (value == nullptr || value->type == type || value->type == Type::kAny ||
        value->type == Type::kNull)
      return value;
    statement_.fail(
        name->place,
        fmt::format("{} is {}, and cannot be matched as {}", support::excerpt(name->text),
                    describe(value->type), describe(type)),
        "choose another name");
  }

  Variable add_node(const Chain::Junction& junction) {
    std::optional<Variable> node;
    bool needs_test = false;
    for (const ast::NodePattern* pattern : junction) {
      const Typed* value = known(pattern->variable, Type::kNode);
      if (value == nullptr) continue;
      const Variable bound = materialise(value->expression, pattern->variable->text, block_);
      if (!value->is_never_null) pattern_.required.push_back(bound);
      needs_test = needs_test || value->type != Type::kNode;
      if (node) filters().push_back(call(Builtin::kGraphEqual, {variable(*node), variable(bound)}));
      node = node.value_or(bound);
    }
    if (!node) {
      const auto named = std::ranges::find_if(
          junction, [](const auto* each) { return each->variable.has_value(); });
      node = named != junction.end() ? statement_.declare((*named)->variable->text)
                                     : statement_.hidden("node");
      new_nodes_.insert(*node);
      needs_test = true;
    }
    algebra::NodeMatch match{*node};
    const Typed value{variable(*node), Type::kNode, Type::kAny, true};
    for (const ast::NodePattern* pattern : junction) {
      if (pattern->variable) scope_.set(pattern->variable->text, value);
      const bool is_listed =
          add_names(pattern->labels, LabelKind::kAnd, Role::kLabel, match.labels);
      pending_.push_back({pattern, value, !is_listed});
    }
    if (needs_test || !match.labels.empty()) pattern_.group.elements.push_back({std::move(match)});
    return *node;
  }

  /// False, and adds nothing, unless the expression is absent or a list of names.
  bool add_names(const std::optional<ast::LabelExpression>& labels, LabelKind connective, Role role,
                 std::vector<std::string>& iris) {
    std::vector<const ast::Name*> names;
    if (labels && !list_names(*labels, connective, names)) return false;
    for (const ast::Name* name : names) {
      statement_.count_pattern(name->place);
      std::string iri = statement_.iri_of(*name, role);
      if (std::ranges::find(iris, iri) == iris.end()) iris.push_back(std::move(iri));
    }
    return true;
  }

  MatchedEdge add_edge(const ast::EdgePattern& pattern, Variable left, Variable right) {
    const bool points_left = pattern.direction == Direction::kLeft;
    algebra::EdgeMatch edge{.from = points_left ? right : left,
                            .to = points_left ? left : right,
                            .type = statement_.hidden("type"),
                            .reifier = pattern.variable ? statement_.declare(pattern.variable->text)
                                                        : statement_.hidden("edge")};
    if (pattern.direction == Direction::kEither) edge.backwards = statement_.hidden("backwards");
    const bool is_listed = add_names(pattern.labels, LabelKind::kOr, Role::kType, edge.types);
    const Typed value{edge_of(edge), Type::kEdge, Type::kAny, true};
    pending_.push_back({&pattern, value, !is_listed});
    if (const Typed* bound = known(pattern.variable, Type::kEdge)) {
      match_again(*pattern.variable, *bound, edge);
    } else if (pattern.variable) {
      scope_.set(pattern.variable->text, value);
    }
    pattern_.group.elements.push_back({edge});
    return {std::move(edge), points_left};
  }

  /// `edge` must be the one that `name` is bound to.
  void match_again(const ast::Name& name, const Typed& bound, const algebra::EdgeMatch& edge) {
    const bool is_from_before = block_.scope.find(name.text) != nullptr;
    if (!is_from_before && has_different_edges_) {
      statement_.fail(name.place,
                      fmt::format("the edges of a MATCH differ, so {} cannot stand for two of them",
                                  support::excerpt(name.text)),
                      "choose another name, or write MATCH REPEATABLE ELEMENTS");
    }
    filters().push_back(call(Builtin::kSameTerm, {bound.expression, edge_of(edge)}));
    if (!is_from_before || !new_nodes_.contains(edge.from)) return;
    // The edge says where to look for it.
    const Expression start =
        call(algebra::graph_function("startNode"), {bound.expression}, name.place);
    const Expression end = call(algebra::graph_function("endNode"), {bound.expression}, name.place);
    if (edge.backwards) {
      prelude_.push_back({algebra::Unwind{call("IF", {call(Builtin::kSameTerm, {start, end}), start,
                                                      call(Builtin::kList, {start, end})}),
                                          edge.from}});
    } else {
      prelude_.push_back({algebra::Bind{start, edge.from}});
    }
    pattern_.required.push_back(edge.from);
    new_nodes_ = new_nodes_ - query::VariableSet{edge.from};
  }

  void add_searches(Route& route) {
    const ast::PathPattern& pattern = route.pattern;
    for (std::size_t i = 0; i < route.pieces.size(); ++i) {
      const Chain::Link& link = route.chain.links[i];
      if (link.edge != nullptr) continue;
      route.pieces[i] = add_search({.elements = link.elements,
                                    .mode = pattern.mode,
                                    .from = route.nodes[i],
                                    .to = route.nodes[i + 1],
                                    .has_different_edges = has_different_edges_,
                                    .path_name = pattern.variable ? &*pattern.variable : nullptr,
                                    .is_whole_path = route.pieces.size() == 1,
                                    .where = match_.where ? &*match_.where : nullptr,
                                    .is_function = pattern.is_function,
                                    .place = pattern.place},
                                   pattern_.group, scope_);
    }
  }

  void add_where(const std::deque<Route>& routes) {
    std::set<const ast::Expression*> applied;
    for (const Route& route : routes) {
      for (const Piece& piece : route.pieces) {
        if (const auto* search = std::get_if<SearchResult>(&piece))
          applied.insert(search->applied.begin(), search->applied.end());
      }
    }
    for (const ast::Expression* conjunct : conjuncts_of(*match_.where)) {
      if (!applied.contains(conjunct)) filters().push_back(translate_condition(*conjunct, scope_));
    }
  }

  void name_path(const Route& route) {
    const ast::Name& name = *route.pattern.variable;
    scope_.require_free(name);
    Expression path = path_of(route.nodes[0], route.pieces, std::span(route.nodes).subspan(1));
    if (path.kind != Expression::Kind::kVariable) {
      const Variable whole = statement_.declare(name.text);
      pattern_.group.elements.push_back(
          {algebra::Bind{std::exchange(path, variable(whole)), whole}});
    }
    scope_.set(name.text, {std::move(path), Type::kPath, Type::kAny, true, cost_of(route)});
  }

  std::optional<Variable> cost_of(const Route& route) {
    std::optional<Variable> sum;
    for (const Piece& piece : route.pieces) {
      const auto* search = std::get_if<SearchResult>(&piece);
      if (search == nullptr || !search->cost) continue;
      const std::optional<Variable> before = std::exchange(sum, search->cost);
      if (!before) continue;
      sum = statement_.hidden("cost");
      pattern_.group.elements.push_back({algebra::Bind{
          call(Builtin::kGraphAdd, {variable(*before), variable(*search->cost)}), *sum}});
    }
    return sum;
  }

  void add_conditions(const Pending& pending) {
    const ast::Filler& filler = *pending.filler;
    if (pending.has_labels_left)
      filters().push_back(has_labels(pending.element, *filler.labels, scope_));
    if (filler.properties) {
      for (Expression& test : has_properties(pending.element, *filler.properties, scope_))
        filters().push_back(std::move(test));
    }
    if (filler.where) filters().push_back(translate_condition(*filler.where, scope_));
  }

  void close() {
    if (!match_.optional) {
      for (algebra::Element& element : prelude_)
        block_.group.elements.push_back(std::move(element));
      add_pattern(std::move(pattern_), block_);
      block_.scope = std::move(scope_);
      return;
    }
    prelude_.push_back({std::move(pattern_)});
    block_.group.elements.push_back({algebra::Optional{{.elements = std::move(prelude_)}}});
    for (auto [name, value] : scope_.entries()) {
      value.is_never_null = false;
      if (block_.scope.find(name) == nullptr) block_.scope.set(name, std::move(value));
    }
  }

  const ast::Match& match_;
  Block& block_;
  Statement& statement_;
  Scope scope_;  ///< as it is where the pattern has matched
  bool has_different_edges_;
  std::vector<algebra::Element> prelude_;  ///< binds nodes before the pattern is matched
  algebra::Lateral pattern_;
  query::VariableSet new_nodes_;  ///< that nothing binds before the pattern
  std::vector<Pending> pending_;
};

}  // namespace

void add_match(const ast::Match& match, Block& block) { Matcher(match, block).add(); }

}  // namespace pathfinder::gql::translate
