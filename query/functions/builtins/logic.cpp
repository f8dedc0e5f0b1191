// The connectives and the other functions that survive an error in an argument.

#include "query/functions/builtins/table.hpp"

namespace pathfinder::query::functions {
namespace {

/// `||` is decided by a true argument and `&&` by a false one, whatever errors the others give.
template <bool Deciding>
Operand connective(Call& call) {
  bool failed = false;
  for (std::size_t i = 0; i < call.size(); ++i) {
    const std::optional<bool> truth = call.truth(i, call.need());
    if (truth == Deciding) return boolean(Deciding);
    failed = failed || !truth;
  }
  return failed ? kError : boolean(!Deciding);
}

Operand negation(Call& call) {
  const std::optional<bool> truth = call.truth(0);
  return truth ? boolean(!*truth) : kError;
}

Operand bound(Call& call) { return boolean(!call.operand(0).is_error()); }

Operand choice(Call& call) {
  const std::optional<bool> truth = call.truth(0);
  return truth ? call.operand(*truth ? 1 : 2) : kError;
}

Operand coalesce(Call& call) {
  for (std::size_t i = 0; i < call.size(); ++i) {
    if (const Operand operand = call.operand(i); !operand.is_error()) return operand;
  }
  return kError;
}

}  // namespace

std::vector<Function> logic_functions() {
  return {
      {"||", 2, Function::kMany, connective<true>},
      {"&&", 2, Function::kMany, connective<false>},
      {"!", 1, 1, negation},
      {"BOUND", 1, 1, bound},
      {"IF", 3, 3, choice},
      {"COALESCE", 0, Function::kMany, coalesce},
  };
}

}  // namespace pathfinder::query::functions
