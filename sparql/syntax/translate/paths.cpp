#include "sparql/syntax/translate/paths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "parsing/limits.hpp"
#include "sparql/syntax/translate/each.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Path;
using pathmodes::Restrictor;
using pathmodes::Selector;

// Path expressions

Path wrap(Path::Kind kind, Path operand) {
  Path path{.kind = kind};
  path.operands.push_back(std::move(operand));
  return path;
}

Path negated_set(Syntax node, Request& request) {
  Path forward{.kind = Path::Kind::kNegated};
  Path backward{.kind = Path::Kind::kNegated};
  for (const Syntax link : node.all(Rule::kNegatedLink)) {
    (link.has_one_child() ? forward : backward).iris.push_back(request.iri(link.last()));
  }
  if (backward.iris.empty()) return forward;
  Path inverse = wrap(Path::Kind::kInverse, std::move(backward));
  if (forward.iris.empty()) return inverse;
  Path either = wrap(Path::Kind::kAlternative, std::move(forward));
  either.operands.push_back(std::move(inverse));
  return either;
}

std::uint32_t repeat_count(Syntax number, const Request& request) {
  const std::uint64_t count = whole_number(number);
  parsing::check_repeat(count, number.text(), request.source());
  return count;
}

Path repeat(Path operand, Syntax node, const Request& request) {
  Path path = wrap(Path::Kind::kRepeat, std::move(operand));
  if (node[0].is(Token::kPlus)) path.min = 1;
  if (node[0].is(Token::kQuestion)) path.max = 1;
  if (node.has_one_child()) return path;

  const Syntax upper = node[node.child_count() - 2];
  if (node[1].is(Token::kInteger)) path.min = repeat_count(node[1], request);
  if (upper.is(Token::kInteger)) path.max = repeat_count(upper, request);
  if (path.max && *path.max < path.min) {
    request.fail(node, "the least repeat count is above the greatest");
  }
  return path;
}

/// Whether a bracketedPath has AS or EACH.
bool is_path_pattern(Syntax brackets) { return !brackets[2].is(Token::kCloseParen); }

Path path_expression(Syntax node, Request& request);

Path step(Syntax node, Request& request) {
  const bool inverse = node[0].is(Token::kCaret);
  Path path = path_expression(node[inverse ? 1 : 0], request);
  if (const auto times = node.find(Rule::kRepeat)) path = repeat(std::move(path), *times, request);
  if (inverse) return wrap(Path::Kind::kInverse, std::move(path));
  return path;
}

Path path_expression(Syntax node, Request& request) {
  while (node.has_one_child()) node = node[0];
  if (node.is(Rule::kStep)) return step(node, request);
  if (node.is(Rule::kNegatedSet)) return negated_set(node, request);
  if (node.is(Rule::kBracketedPath)) {
    if (is_path_pattern(node)) {
      request.fail(node[2], "AS and EACH belong to the whole path, not to a part of it",
                   "put one pair of brackets around all of it, as in ((:a/:b){1,3} AS ?p)");
    }
    return path_expression(node[1], request);
  }
  if (node.is(Rule::kNone)) return {.iris = {request.iri(node)}};

  Path path{.kind = node.is(Rule::kPath) ? Path::Kind::kAlternative : Path::Kind::kSequence};
  for (const Syntax child : node) {
    if (!child.is(Rule::kNone)) path.operands.push_back(path_expression(child, request));
  }
  return path;
}

/// Charges for one more translation of `node`, whose IRIs `Request::iri` charges for.
Path charged_path(Syntax node, Request& request) {
  std::size_t steps = 0;
  node.walk([&](Syntax part) {
    steps += part.is(Rule::kStep) || part.is(Rule::kNegatedLink);
    return true;
  });
  request.charge(node, sizeof(algebra::Element) + 3 * sizeof(Path) * steps);
  return path_expression(node, request);
}

enum class Length : std::uint8_t { kZero, kBounded, kUnbounded };

Length longest_word(const Path& path) {
  if (path.operands.empty()) return Length::kBounded;
  Length length = Length::kZero;
  for (const Path& operand : path.operands) length = std::max(length, longest_word(operand));
  if (path.kind != Path::Kind::kRepeat) return length;
  if (length == Length::kZero || path.max == 0U) return Length::kZero;
  return path.max ? length : Length::kUnbounded;
}

/// How many joined patterns a property path stands for.
std::size_t joined_steps(const Path& path) {
  if (path.operands.empty() || path.kind == Path::Kind::kRepeat) return 1;
  std::size_t steps = 0;
  for (const Path& operand : path.operands) {
    const std::size_t more = joined_steps(operand);
    steps = path.kind == Path::Kind::kSequence ? steps + more : std::max(steps, more);
  }
  return steps;
}

// Path patterns

void read_selector(Syntax node, pathmodes::Mode& mode, const Request& request) {
  const bool groups = node.has(Token::kAll) || node.has(Token::kGroups) || node.has(Token::kGroup);
  if (node.has(Token::kCheapest)) {
    mode.selector = Selector::kCheapest;
  } else if (node.has(Token::kShortest)) {
    mode.selector = groups ? Selector::kShortestGroups : Selector::kShortest;
  } else if (node.has(Token::kAny)) {
    mode.selector = Selector::kAny;
  }
  if (const auto k = node.find(Token::kInteger)) {
    mode.k = whole_number(*k);
    if (mode.k == 0) request.fail(*k, "the number of a selector is 1 or more");
  }
}

Restrictor restrictor_of(Token token) {
  if (token == Token::kTrail || token == Token::kTrails) return Restrictor::kTrail;
  if (token == Token::kSimple) return Restrictor::kSimple;
  return token == Token::kAcyclic ? Restrictor::kAcyclic : Restrictor::kWalk;
}

void require_finite(const algebra::PathPattern& pattern, Syntax verb, Syntax expression,
                    const Request& request) {
  if (pattern.mode.selector != Selector::kAll || pattern.mode.restrictor != Restrictor::kWalk ||
      longest_word(pattern.path) != Length::kUnbounded) {
    return;
  }
  const std::string text = support::excerpt(expression.text());
  const bool is_one_loop = pattern.path.kind == Path::Kind::kRepeat &&
                           longest_word(pattern.path.operands[0]) == Length::kBounded &&
                           (text.ends_with('+') || text.ends_with('*'));
  const std::string bound =
      is_one_loop ? fmt::format("{}{{{},4}}", text.substr(0, text.size() - 1), pattern.path.min)
                  : "{1,4} in place of + or *";
  request.fail(verb.is(Rule::kPathPattern) ? verb[0] : verb,
               fmt::format("ALL WALK over {} can have infinitely many paths", text),
               fmt::format("add a selector (ANY SHORTEST, SHORTEST 5), a restrictor (TRAIL, "
                           "ACYCLIC) or a bound ({})",
                           bound));
}

/// The variables that the pattern itself binds are not its ends, and belong to a single object.
void check_own_variables(Syntax brackets, const Node& subject, std::span<const Node> objects,
                         Scope& scope) {
  std::vector<Syntax> own = brackets.all(Token::kVariable);
  if (const auto each = brackets.find(Rule::kEach)) {
    if (const auto cost = each->find(Rule::kAssignment)) own.push_back((*cost)[3]);
  }
  require_distinct(own, "the path pattern", scope.request);
  for (const Syntax token : own) {
    const std::string name = support::excerpt(token.text());
    if (objects.size() > 1) {
      scope.request.fail(token,
                         fmt::format("a path pattern that binds {} takes a single object", name),
                         "write one pattern for each object, or list the objects in VALUES");
    }
    const Node variable = scope.variable(token);
    if (variable == subject || variable == objects[0]) {
      scope.request.fail(token, fmt::format("{} cannot also be an end of its own pattern", name));
    }
  }
}

/// All but the path and the ends.
algebra::PathPattern pattern_frame(Syntax verb, Syntax brackets, const algebra::Group& before,
                                   Scope& scope) {
  algebra::PathPattern pattern;
  if (const auto node = verb.find(Rule::kSelector))
    read_selector(*node, pattern.mode, scope.request);
  if (const auto node = verb.find(Rule::kRestrictor)) {
    pattern.mode.restrictor = restrictor_of((*node)[0].token());
  }
  if (const auto token = brackets.find(Token::kVariable)) pattern.variable = scope.variable(*token);
  if (brackets.has(Rule::kEach)) pattern.each = translate_each(brackets, before, scope);
  if (pattern.mode.selector == Selector::kCheapest && !(pattern.each && pattern.each->cost)) {
    scope.request.fail(
        verb[0], "CHEAPEST needs a COST",
        "as in (:road+ EACH (?a, ?e, ?b) { ?b :toll ?toll } COST (?toll AS ?total))");
  }
  return pattern;
}

/// The brackets of a verb that is a path pattern.
std::optional<Syntax> pattern_brackets(Syntax verb) {
  if (verb.is(Rule::kPathPattern)) return verb.last();
  while (verb.has_one_child()) verb = verb[0];
  if (verb.is(Rule::kBracketedPath) && is_path_pattern(verb)) return verb;
  return std::nullopt;
}

}  // namespace

void translate_paths(Syntax property, const Node& subject, std::span<const Node> objects,
                     Scope& scope, algebra::Group& group) {
  const Syntax verb = property[0];
  if (const auto brackets = pattern_brackets(verb)) {
    check_own_variables(*brackets, subject, objects, scope);
    algebra::PathPattern pattern = pattern_frame(verb, *brackets, group, scope);
    pattern.subject = subject;
    for (const Node& object : objects) {
      scope.translation.join(verb);
      pattern.path = charged_path((*brackets)[1], scope.request);
      pattern.object = object;
      require_finite(pattern, verb, (*brackets)[1], scope.request);
      group.elements.push_back({pattern});
    }
    return;
  }
  for (const Node& object : objects) {
    Path path = charged_path(verb, scope.request);
    scope.translation.join(verb, joined_steps(path));
    if (path.kind == Path::Kind::kLink) {
      group.elements.push_back(
          {algebra::Triple{subject, rdf_store::Term::iri(path.iris[0]), object}});
    } else {
      group.elements.push_back({algebra::PropertyPath{subject, std::move(path), object}});
    }
  }
}

}  // namespace pathfinder::sparql::syntax
