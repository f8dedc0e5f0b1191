#include "gql/syntax/abstract/patterns.hpp"

#include <utility>

#include "gql/syntax/abstract/arrow.hpp"
#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/labels.hpp"
#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/modes.hpp"

namespace pathfinder::gql::syntax {
namespace {

ast::PathTerm path_term(Syntax node, Reader& reader);

void read_filler(Syntax node, ast::Filler& filler, Reader& reader) {
  for (const Syntax child : node) {
    if (child.is(Token::kName)) {
      filler.variable = name(child, reader);
    } else if (child.is(Rule::kLabels)) {
      filler.labels = all_labels(child.all(Rule::kLabelUnion), reader);
    } else if (child.is(Rule::kMap) || child.is(Token::kParameter)) {
      filler.properties = atom(child, reader);
    } else if (child.is(Rule::kWhere)) {
      filler.where = expression(child[1], reader);
    }
  }
}

void read_step_clauses(Syntax node, ast::StepClauses& clauses, Reader& reader) {
  clauses.succession = expression_of(Rule::kSuccession, node, reader);
  clauses.cost = expression_of(Rule::kCost, node, reader);
}

std::optional<ast::Name> path_variable(Syntax parent, const Reader& reader) {
  const std::optional<Syntax> node = parent.find(Rule::kPathVariable);
  if (!node) return std::nullopt;
  return name((*node)[0], reader);
}

void read_edge(Syntax node, ast::EdgePattern& edge, Reader& reader) {
  using Direction = ast::EdgePattern::Direction;
  read_filler(node, edge, reader);
  read_step_clauses(node, edge, reader);
  const bool left = node.text().starts_with('<');
  const bool right = node.find(Token::kCloseEdge).value_or(node[0]).text().ends_with('>');
  edge.direction = left == right ? Direction::kEither : left ? Direction::kLeft : Direction::kRight;
  if (node.has(Rule::kLengths) && node.has(Token::kParameter)) {
    reader.fail(node.get(Token::kParameter), "a length cannot be a parameter",
                "write -[*]-> in a named path p, and add WHERE length(p) <= $n");
  }
  for (const Syntax child : node) {
    if (!child.is(Rule::kLengths) && !child.is(Rule::kRepeat)) continue;
    if (edge.quantifier) {
      reader.fail(child, "this edge already has a range of lengths", "leave out one of the two");
    }
    edge.quantifier = quantifier(child, reader);
  }
}

void read_alternatives(Syntax parent, ast::Subpath& subpath, Reader& reader) {
  subpath.keeps_duplicates = parent.has(Token::kBarPlusBar);
  if (subpath.keeps_duplicates && parent.has(Token::kBar)) {
    reader.fail(parent.get(Token::kBarPlusBar), "| and |+| are mixed",
                "put brackets around the alternatives of one of them");
  }
  for (const Syntax child : parent) {
    if (child.is(Rule::kPathTerm)) subpath.alternatives.push_back(path_term(child, reader));
  }
}

void read_subpath(Syntax node, ast::Subpath& subpath, Reader& reader) {
  subpath.variable = path_variable(node, reader);
  if (const auto mode = node.find(Rule::kPathMode)) {
    if (mode->has(Rule::kSelector)) {
      reader.fail(*mode, "a selector applies to a whole path", "write it before the first bracket");
    }
    subpath.restrictor = path_mode(*mode, reader).restrictor;
  }
  read_alternatives(node, subpath, reader);
  subpath.where = expression_of(Rule::kWhere, node, reader);
  read_step_clauses(node, subpath, reader);
  if (const auto repeat = node.find(Rule::kRepeat))
    subpath.quantifier = quantifier(*repeat, reader);
}

/// Also takes a `barePattern`.
ast::PathTerm path_term(Syntax node, Reader& reader) {
  ast::PathTerm term;
  term.reserve(node.child_count());
  for (const Syntax child : node) {
    ast::PathElement& element = term.emplace_back();
    element.place = reader.place_of(child);
    if (child.is(Rule::kEdge)) {
      read_edge(child, element.value.emplace<ast::EdgePattern>(), reader);
    } else if (child.is(Rule::kSubpath)) {
      read_subpath(child, element.value.emplace<ast::Subpath>(), reader);
    } else if (child.is(Rule::kArrow)) {
      element.value = arrow(child, reader);
    } else {
      read_filler(child, std::get<ast::NodePattern>(element.value), reader);
    }
  }
  return term;
}

void read_function(Syntax node, ast::PathPattern& pattern, Reader& reader) {
  pattern.is_function = true;
  pattern.mode.selector = folded(node[0]) == "shortestpath" ? pathmodes::Selector::kShortest
                                                            : pathmodes::Selector::kShortestGroups;
  pattern.elements = path_term(node[2], reader);
}

}  // namespace

ast::PathPattern path_pattern(Syntax node, Reader& reader) {
  ast::PathPattern pattern{.variable = path_variable(node, reader), .place = reader.place_of(node)};
  const Syntax last = node.last();
  if (const auto mode = node.find(Rule::kPathMode)) {
    if (last.is(Rule::kPathFunction)) {
      reader.fail(*mode, "shortestPath and allShortestPaths take no path mode",
                  "write it as in ANY SHORTEST ACYCLIC (a)-->+(b)");
    }
    pattern.mode = path_mode(*mode, reader);
    pattern.names_restrictor = mode->has(Rule::kRestrictor);
  }
  if (last.is(Rule::kPathFunction)) {
    read_function(last, pattern, reader);
  } else if (node.has(Token::kBar) || node.has(Token::kBarPlusBar)) {
    ast::PathElement& element = pattern.elements.emplace_back();
    element.place = span(reader.place_of(node.get(Rule::kPathTerm)), pattern.place);
    read_alternatives(node, element.value.emplace<ast::Subpath>(), reader);
  } else {
    pattern.elements = path_term(last, reader);
  }
  return pattern;
}

std::vector<ast::PathPattern> path_patterns(Syntax parent, Reader& reader) {
  std::vector<ast::PathPattern> patterns;
  for (const Syntax child : parent) {
    if (child.is(Rule::kPathPattern)) patterns.push_back(path_pattern(child, reader));
  }
  return patterns;
}

ast::Match graph_pattern(Syntax node, Reader& reader) {
  ast::Match match{.patterns = path_patterns(node, reader)};
  if (node[0].is(Rule::kMatchMode)) {
    match.edges = node[0].has(Token::kRepeatable) ? ast::Match::Edges::kRepeatable
                                                  : ast::Match::Edges::kDifferent;
  }
  return match;
}

ast::Match lone_pattern(Syntax node, Reader& reader) {
  ast::Match match;
  ast::PathPattern& pattern = match.patterns.emplace_back();
  pattern.variable = path_variable(node, reader);
  const Syntax body = node.find(Rule::kBarePattern).value_or(node);
  pattern.place = reader.place_of(body);
  if (body.is(Rule::kPathFunction)) {
    read_function(body, pattern, reader);
  } else {
    pattern.elements = path_term(body, reader);
  }
  return match;
}

}  // namespace pathfinder::gql::syntax
