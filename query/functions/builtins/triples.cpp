// Functions that make triple terms and take them apart. They work on ids alone.

#include <algorithm>

#include "query/functions/builtins/table.hpp"
#include "query/values/positions.hpp"

namespace pathfinder::query::functions {
namespace {

Operand triple(Call& call) {
  QueryTerms& terms = call.context().terms;
  const rdf_store::TripleIds parts{call.id(0), call.id(1), call.id(2)};
  if (std::ranges::count(parts, kNoTerm) > 0 || !is_rdf_triple(parts, terms)) return kError;
  return {terms.triple(parts)};
}

template <std::size_t Index>
Operand part(Call& call) {
  const auto parts = call.context().terms.parts(call.operand(0).id);
  return parts ? Operand{(*parts)[Index]} : kError;
}

Operand is_triple(Call& call) {
  const Operand operand = call.operand(0);
  return operand.is_error() ? kError : boolean(QueryTerms::is_triple(operand.id));
}

}  // namespace

std::vector<Function> triple_functions() {
  return {
      {"TRIPLE", 3, 3, triple},  {"SUBJECT", 1, 1, part<0>},    {"PREDICATE", 1, 1, part<1>},
      {"OBJECT", 1, 1, part<2>}, {"ISTRIPLE", 1, 1, is_triple},
  };
}

}  // namespace pathfinder::query::functions
