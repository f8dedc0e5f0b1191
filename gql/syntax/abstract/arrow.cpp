#include "gql/syntax/abstract/arrow.hpp"

#include <string>
#include <utility>

#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/modes.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::Regex;
using Kind = Regex::Kind;

ast::Name type(Syntax link, const Reader& reader) {
  const std::string_view text = link.text();
  const support::Place place = reader.place_of(link);
  if (text.starts_with('<')) return {std::string(text), place};
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) {
    return {"<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", place};
  }
  const std::string_view local = text.substr(colon + 1);
  if (local.starts_with('`') && !local.ends_with('`')) {
    reader.fail(link, "a part of this type stands outside its backticks");
  }
  return {std::string(text.substr(0, colon == 0 ? 0 : colon + 1)) + unquote_name(local), place};
}

Regex wrap(Kind kind, Regex operand) {
  Regex regex{.kind = kind};
  regex.operands.push_back(std::move(operand));
  return regex;
}

Regex negated_set(Syntax node, const Reader& reader) {
  Regex forward{.kind = Kind::kNegated};
  Regex backward = forward;
  for (const Syntax link : node.all(Rule::kNegatedLink)) {
    (link.has(Token::kCaret) ? backward : forward).types.push_back(type(link.last(), reader));
  }
  if (backward.types.empty()) return forward;
  backward = wrap(Kind::kInverse, std::move(backward));
  if (forward.types.empty()) return backward;
  return {.kind = Kind::kAlternative, .operands = {std::move(forward), std::move(backward)}};
}

Regex regex(Syntax node, const Reader& reader);

Regex step(Syntax node, const Reader& reader) {
  const bool is_inverse = node[0].is(Token::kCaret);
  Regex result = regex(node.find(Rule::kRegex).value_or(node[is_inverse ? 1 : 0]), reader);
  if (const auto repeat = node.find(Rule::kRepeat)) {
    const ast::Quantifier times = quantifier(*repeat, reader);
    result = wrap(Kind::kRepeat, std::move(result));
    result.min = times.min;
    result.max = times.max;
  }
  if (is_inverse) return wrap(Kind::kInverse, std::move(result));
  return result;
}

Regex regex(Syntax node, const Reader& reader) {
  while (node.has_one_child()) node = node[0];
  if (node.is(Token::kLink)) return {.types = {type(node, reader)}};
  if (node.is(Rule::kNegatedSet)) return negated_set(node, reader);
  if (node.is(Rule::kStep)) return step(node, reader);
  Regex result{.kind = node.is(Rule::kRegex) ? Kind::kAlternative : Kind::kSequence};
  for (const Syntax child : node) {
    if (!child.is(Rule::kNone)) result.operands.push_back(regex(child, reader));
  }
  return result;
}

}  // namespace

ast::Arrow arrow(Syntax node, const Reader& reader) {
  ast::Arrow result{.mode = {.selector = pathmodes::Selector::kShortest},
                    .points_left = node.text().starts_with('<')};
  if (result.points_left == node.text().ends_with('>')) {
    reader.fail(node, "an arrow has one head",
                "write =[ ... ]=> or <=[ ... ]=, and (:a|^:a) for a step in either direction");
  }
  if (const auto mode = node.find(Rule::kPathMode)) result.mode = path_mode(*mode, reader);
  if (const auto variable = node.find(Token::kName)) result.variable = name(*variable, reader);
  result.regex = regex(node.get(Rule::kRegex), reader);
  return result;
}

}  // namespace pathfinder::gql::syntax
