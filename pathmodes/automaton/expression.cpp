#include "pathmodes/automaton/expression.hpp"

#include <map>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

using Kind = Expression::Kind;

Expression combine(Kind kind, std::vector<Expression> parts) {
  PATHFINDER_CHECK(!parts.empty());
  if (parts.size() == 1) return std::move(parts.front());
  return {.kind = kind, .parts = std::move(parts)};
}

std::uint64_t plus(std::uint64_t a, std::uint64_t b) {
  return a > kUnbounded - b ? kUnbounded : a + b;
}

std::uint64_t times(std::uint64_t a, std::uint64_t b) {
  return b != 0 && a > kUnbounded / b ? kUnbounded : a * b;
}

bool varies(const Expression& expression) {
  const Lengths lengths = lengths_of(expression);
  return lengths.min != lengths.max || lengths.max == kUnbounded;
}

}  // namespace

Expression Expression::link(Label label, Mark mark) {
  return {.edge = {.labels = {label}, .mark = mark}};
}

Expression Expression::any_but(std::vector<Label> labels, Mark mark) {
  make_set(labels);
  return {.edge = {.labels = std::move(labels), .negated = true, .mark = mark}};
}

Expression Expression::inverse(Expression expression) {
  if (expression.kind == Kind::kEdge) expression.edge.inverse = !expression.edge.inverse;
  for (Expression& part : expression.parts) part = inverse(std::move(part));
  std::reverse(expression.parts.begin(), expression.parts.end());
  return expression;
}

Expression Expression::sequence(std::vector<Expression> parts) {
  return combine(Kind::kSequence, std::move(parts));
}

Expression Expression::alternative(std::vector<Expression> parts) {
  // Links of one direction and mark become one test, which keeps (:a|:b|...|:z)* as small as :a*.
  std::map<std::pair<bool, Mark>, std::vector<Label>> links;
  std::vector<Expression> merged;
  for (Expression& part : parts) {
    if (part.kind == Kind::kEdge && !part.edge.negated) {
      append(links[{part.edge.inverse, part.edge.mark}], part.edge.labels);
    } else {
      merged.push_back(std::move(part));
    }
  }
  for (auto& [kind, labels] : links) {
    make_set(labels);
    merged.push_back({.edge = {.labels = labels, .inverse = kind.first, .mark = kind.second}});
  }
  return combine(Kind::kAlternative, std::move(merged));
}

Expression Expression::repeat(Expression body, std::uint64_t min, std::uint64_t max) {
  PATHFINDER_CHECK(min <= max);
  Expression result{.kind = Kind::kRepeat, .min = min, .max = max};
  result.parts.push_back(std::move(body));
  return result;
}

Lengths lengths_of(const Expression& expression) {
  if (expression.kind == Kind::kEdge) return {1, 1};
  Lengths all = lengths_of(expression.parts.front());
  if (expression.kind == Kind::kRepeat) {
    return {times(all.min, expression.min), times(all.max, expression.max)};
  }
  for (const Expression& part : std::span(expression.parts).subspan(1)) {
    const Lengths next = lengths_of(part);
    all = expression.kind == Kind::kSequence
              ? Lengths{plus(all.min, next.min), plus(all.max, next.max)}
              : Lengths{std::min(all.min, next.min), std::max(all.max, next.max)};
  }
  return all;
}

bool lift_upper_bound(Expression& expression) {
  std::vector<Expression>& parts = expression.parts;
  if (expression.kind == Kind::kSequence) {
    return std::count_if(parts.begin(), parts.end(), varies) == 1 &&
           lift_upper_bound(*std::find_if(parts.begin(), parts.end(), varies));
  }
  if (expression.kind != Kind::kRepeat || varies(parts.front())) return false;
  if (expression.max == expression.min || expression.max == kUnbounded) return false;
  expression.max = kUnbounded;
  return true;
}

}  // namespace pathfinder::pathmodes
