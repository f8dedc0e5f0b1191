#include "gql/syntax/abstract/modes.hpp"

#include "gql/syntax/abstract/literals.hpp"
#include "parsing/limits.hpp"

namespace pathfinder::gql::syntax {
namespace {

using pathmodes::Restrictor;
using pathmodes::Selector;

Restrictor restrictor_of(Token token) {
  switch (token) {
    case Token::kTrail:
    case Token::kTrails:
      return Restrictor::kTrail;
    case Token::kSimple:
      return Restrictor::kSimple;
    case Token::kAcyclic:
      return Restrictor::kAcyclic;
    default:
      return Restrictor::kWalk;
  }
}

}  // namespace

pathmodes::Mode path_mode(Syntax node, const Reader& reader) {
  pathmodes::Mode mode;
  const std::vector<Syntax> restrictors = node.all(Rule::kRestrictor);
  if (restrictors.size() > 1) reader.fail(restrictors[1], "a path has one restrictor");
  if (!restrictors.empty()) mode.restrictor = restrictor_of(restrictors[0][0].token());

  const Syntax selector = node[0];
  const bool has_groups = node.has(Token::kGroup) || node.has(Token::kGroups);
  const std::optional<Syntax> k = selector.find(Token::kInteger);
  if (selector[0].is(Token::kShortest)) {
    if (!k && !has_groups) {
      reader.fail(selector, "SHORTEST does not say how many paths",
                  "write ANY SHORTEST, ALL SHORTEST, SHORTEST 3 or SHORTEST 3 GROUPS");
    }
    mode.selector = has_groups ? Selector::kShortestGroups : Selector::kShortest;
  } else if (has_groups) {
    reader.fail(node, "GROUPS belongs to SHORTEST", "write it as in SHORTEST 3 GROUPS");
  } else if (selector.has(Token::kShortest)) {
    mode.selector = selector.has(Token::kAll) ? Selector::kShortestGroups : Selector::kShortest;
  } else if (selector.has(Token::kCheapest)) {
    mode.selector = Selector::kCheapest;
  } else if (selector.has(Token::kAny)) {
    mode.selector = Selector::kAny;
  }
  if (k) mode.k = whole_number(*k, reader);
  if (mode.k == 0) reader.fail(selector, "the number of a selector is 1 or more");
  return mode;
}

ast::Quantifier quantifier(Syntax node, const Reader& reader) {
  const bool is_cypher = node.is(Rule::kLengths);
  ast::Quantifier times{.min = is_cypher || node[0].is(Token::kPlus) ? 1U : 0U,
                        .place = reader.place_of(node)};
  if (node[0].is(Token::kQuestion)) times.max = 1;
  bool is_upper = false;
  for (const Syntax child : node) {
    if (child.is(Token::kComma) || child.is(Token::kTwoDots)) {
      is_upper = true;
      times.max.reset();
    } else if (child.is(Token::kInteger)) {
      const std::uint64_t count = whole_number(child, reader);
      parsing::check_repeat(count, child.text(), reader.source());
      times.max = count;
      if (!is_upper) times.min = count;
    }
  }
  if (!is_cypher && times.max && *times.max < times.min) {
    reader.fail(node, "the least repeat count is above the greatest");
  }
  return times;
}

}  // namespace pathfinder::gql::syntax
