#pragma once

#include <optional>

#include "gql/translate/typed.hpp"

namespace pathfinder::gql::translate::search {

/// A comparison that holds only if the length of a path, or the size of a list, is at most `bound`.
struct LengthLimit {
  Variable measured;
  const algebra::Expression* bound;  ///< points into the comparison
  bool is_equality;
};

inline std::optional<LengthLimit> as_length_limit(const algebra::Expression& condition) {
  using algebra::Builtin;
  const Builtin relation = builtin_of(condition);
  const bool is_less = relation == Builtin::kGraphLess || relation == Builtin::kGraphLessOrEqual;
  const bool is_greater =
      relation == Builtin::kGraphGreater || relation == Builtin::kGraphGreaterOrEqual;
  const bool is_equality = relation == Builtin::kGraphEqual;
  for (const std::size_t side : {0, 1}) {
    if (!is_equality && !(side == 0 ? is_less : is_greater)) continue;
    const algebra::Expression& length = condition.arguments[side];
    const bool measures =
        calls(length, Builtin::kPathLength) || length.function == algebra::graph_function("size");
    if (!measures) continue;
    const algebra::Expression* measured = length.arguments.data();
    if (measured->function == algebra::graph_function("nodes"))
      measured = measured->arguments.data();
    if (measured->kind == algebra::Expression::Kind::kVariable)
      return {{measured->variable, &condition.arguments[1 - side], is_equality}};
  }
  return {};
}

}  // namespace pathfinder::gql::translate::search
