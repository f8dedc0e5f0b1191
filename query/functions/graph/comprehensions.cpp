// The functions that evaluate a lambda for each item of a list. What one item leaves in a scratch
// is freed before the next.

#include <array>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/collections.hpp"
#include "query/functions/graph/type_error.hpp"

namespace pathfinder::query::functions {
namespace {

using Truth = std::optional<bool>;

/// Applies the condition, which is the second argument.
Truth test(Call& call, TermId item, QueryTerms::Scratch& scratch) {
  scratch.clear();
  const TermId truth = call.apply(1, {item}, scratch);
  if (truth == kNoTerm) return {};
  if (is_boolean(truth)) return truth == rdf_store::boolean_id(true);
  if (const bool* value = call.context().decode(truth).as<bool>()) return *value;
  fail_type(call.place(1), call.context(), truth, "a boolean",
            "compare it with something, as in x > 0");
}

Operand comprehension(Call& call) {
  const TermId list = list_argument(call, 0);
  if (list == kNoTerm) return kError;
  QueryTerms& terms = call.context().terms;
  QueryTerms::Scratch passing(terms);
  QueryTerms::Scratch kept(terms);
  std::pmr::vector<TermId> values(&call.context().budget);
  for (const TermId item : terms.items(list)) {
    if (test(call, item, passing) == true)
      values.push_back(kept.copy(call.apply(2, {item}, passing)));
  }
  return {call.scratch().add_list(values)};
}

/// Whether the condition is `Counted` for `Least` items at least, and `Most` at most. Null if the
/// items for which it is null could decide.
template <bool Counted, std::size_t Least, std::size_t Most>
Operand quantifier(Call& call) {
  const TermId list = list_argument(call, 0);
  if (list == kNoTerm) return kError;
  QueryTerms::Scratch scratch(call.context().terms);
  std::size_t count = 0;
  bool has_null = false;
  for (const TermId item : call.context().terms.items(list)) {
    const Truth truth = test(call, item, scratch);
    has_null = has_null || !truth;
    count += truth == Counted ? 1 : 0;
    if (count > Most) return boolean(false);
    if (count >= Least && Most == Function::kMany) return boolean(true);
  }
  return has_null ? kError : boolean(count >= Least);
}

Operand reduce(Call& call) {
  TermId total = call.id(0);
  const TermId list = list_argument(call, 1);
  if (list == kNoTerm) return kError;
  QueryTerms& terms = call.context().terms;
  // One holds the total so far while the next is made in the other.
  std::array scratches{QueryTerms::Scratch(terms), QueryTerms::Scratch(terms)};
  for (std::size_t turn = 0; const TermId item : terms.items(list)) {
    QueryTerms::Scratch& scratch = scratches[turn++ % 2];
    scratch.clear();
    total = scratch.copy(call.apply(2, {total, item}, scratch));
  }
  return {call.scratch().copy(total)};
}

}  // namespace

std::vector<Function> comprehension_functions() {
  using algebra::graph_function;
  return {
      {graph_function("comprehension"), 3, 3, comprehension},
      {graph_function("all"), 2, 2, quantifier<false, 0, 0>},
      {graph_function("any"), 2, 2, quantifier<true, 1, Function::kMany>},
      {graph_function("none"), 2, 2, quantifier<true, 0, 0>},
      {graph_function("single"), 2, 2, quantifier<true, 1, 1>},
      {graph_function("reduce"), 3, 3, reduce},
  };
}

}  // namespace pathfinder::query::functions
