#pragma once

#include <vector>

#include "pathmodes/automaton/expression.hpp"
#include "tests/pathmodes/oracle/case.hpp"

namespace pathfinder::pathmodes {

inline Expression expression_of(const oracle::Regex& regex) {
  using oracle::Regex;
  std::vector<Expression> parts;
  parts.reserve(regex.parts.size());
  for (const Regex& part : regex.parts) parts.push_back(expression_of(part));
  switch (regex.kind) {
    case Regex::Kind::kLink:
      return Expression::link(regex.labels[0]);
    case Regex::Kind::kNot:
      return Expression::any_but(regex.labels);
    case Regex::Kind::kInverse:
      return Expression::inverse(parts[0]);
    case Regex::Kind::kSequence:
      return Expression::sequence(parts);
    case Regex::Kind::kAlternative:
      return Expression::alternative(parts);
    case Regex::Kind::kRepeat:
      break;
  }
  return Expression::repeat(parts[0], regex.min, regex.max);
}

}  // namespace pathfinder::pathmodes
