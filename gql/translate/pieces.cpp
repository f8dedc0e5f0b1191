#include "gql/translate/pieces.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace pathfinder::gql::translate {
namespace {

using algebra::Builtin;
using algebra::EdgeMatch;
using algebra::Expression;

const std::vector<std::string>& types_of(const Piece& piece) {
  return std::visit([](const auto& each) -> const std::vector<std::string>& { return each.types; },
                    piece);
}

bool may_share_an_edge(const Piece& a, const Piece& b) {
  const auto& types = types_of(a);
  const auto& others = types_of(b);
  return types.empty() || others.empty() ||
         std::ranges::find_first_of(types, others) != types.end();
}

Expression value_of(const Piece& piece) {
  const auto* edge = std::get_if<MatchedEdge>(&piece);
  return edge != nullptr ? edge_of(*edge) : variable(std::get<SearchResult>(piece).path);
}

Expression is_backwards(const EdgeMatch& edge) {
  return edge.backwards ? variable(*edge.backwards) : boolean(false);
}

Expression same(Variable a, Variable b) {
  return call(Builtin::kSameTerm, {variable(a), variable(b)});
}

/// By their parts, which column kernels compare.
Expression is_same_edge(const EdgeMatch& a, const EdgeMatch& b) {
  std::vector<Expression> tests{same(a.reifier, b.reifier)};
  if (a.types.size() != 1 || a.types != b.types) tests.push_back(same(a.type, b.type));
  if (!a.backwards && !b.backwards) {
    tests.push_back(same(a.from, b.from));
    tests.push_back(same(a.to, b.to));
  } else {
    const Expression same_way = call(Builtin::kSameTerm, {is_backwards(a), is_backwards(b)});
    tests.push_back(
        call(Builtin::kOr, {call(Builtin::kAnd, {same_way, same(a.from, b.from), same(a.to, b.to)}),
                            call(Builtin::kAnd, {call(Builtin::kNot, {same_way}),
                                                 same(a.from, b.to), same(a.to, b.from)})}));
  }
  return call(Builtin::kAnd, std::move(tests));
}

}  // namespace

Expression edge_of(const EdgeMatch& edge) {
  const auto end = [&](Variable forwards, Variable backwards) {
    return edge.backwards
               ? call("IF", {variable(*edge.backwards), variable(backwards), variable(forwards)})
               : variable(forwards);
  };
  return call(Builtin::kEdge, {end(edge.from, edge.to), variable(edge.type),
                               end(edge.to, edge.from), variable(edge.reifier)});
}

Expression path_of(Variable start, std::span<const Piece> pieces, std::span<const Variable> nodes) {
  if (pieces.size() == 1 && std::holds_alternative<SearchResult>(pieces[0]))
    return value_of(pieces[0]);
  std::vector<Expression> arguments{variable(start)};
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto* edge = std::get_if<MatchedEdge>(&pieces[i]);
    if (edge == nullptr) {
      arguments.push_back(value_of(pieces[i]));
      continue;
    }
    arguments.push_back(variable(edge->type));
    arguments.push_back(variable(edge->reifier));
    arguments.push_back(edge->backwards ? variable(*edge->backwards) : boolean(edge->points_left));
    arguments.push_back(variable(nodes[i]));
  }
  return call(algebra::graph_function("path"), std::move(arguments));
}

void require_different_edges(std::span<const Piece> pieces, std::vector<Expression>& filters) {
  const auto all_differ = [](std::vector<Expression> values) {
    return call(algebra::graph_function("differentEdges"), std::move(values));
  };
  // A test of two pieces drops rows early, but the number of those tests is quadratic.
  constexpr std::size_t kReach = 12;
  for (std::size_t later = 1; later < pieces.size(); ++later) {
    for (std::size_t earlier = later - std::min(later, kReach); earlier < later; ++earlier) {
      if (!may_share_an_edge(pieces[earlier], pieces[later])) continue;
      const auto* a = std::get_if<MatchedEdge>(&pieces[earlier]);
      const auto* b = std::get_if<MatchedEdge>(&pieces[later]);
      filters.push_back(a != nullptr && b != nullptr
                            ? call(Builtin::kNot, {is_same_edge(*a, *b)})
                            : all_differ({value_of(pieces[earlier]), value_of(pieces[later])}));
    }
  }
  if (pieces.size() <= kReach + 1) return;
  std::vector<Expression> values;
  for (const Piece& piece : pieces) values.push_back(value_of(piece));
  filters.push_back(all_differ(std::move(values)));
}

}  // namespace pathfinder::gql::translate
