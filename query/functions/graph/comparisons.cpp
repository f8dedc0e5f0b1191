// Cypher's `=`, `<` and its kin, and IN.

#include <functional>
#include <memory>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/comparison.hpp"
#include "query/functions/graph/list_index.hpp"

namespace pathfinder::query::functions {
namespace {

/// A computed value is a literal that has no id yet, and needs none to be compared.
bool compares_by_value(Operand a, Operand b) {
  return (a.value != nullptr || b.value != nullptr) && !QueryTerms::is_collection(a.id) &&
         !QueryTerms::is_collection(b.id);
}

Operand equality(Call& call) {
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  if (compares_by_value(a, b)) return boolean(graph_equal(call.value(0, a), call.value(1, b)));
  return boolean(graph_equal(call.id(a), call.id(b), call.context()));
}

std::optional<std::partial_ordering> order_of(Call& call, Operand a, Operand b) {
  const auto is_simple = [](TermId id) { return id < QueryTerms::kFirstLocalTriple; };
  // A node keeps what it decoded, which spares a constant from being decoded for each row.
  if (compares_by_value(a, b) || (is_simple(a.id) && is_simple(b.id))) {
    const Value& left = call.value(0, a);
    if (left.kind() >= Value::Kind::kString) return graph_order(left, call.value(1, b));
  }
  return graph_order(call.id(a), call.id(b), call.context());
}

/// `Relation` is std::less or one of its kin.
template <typename Relation>
Operand ordering(Call& call) {
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  if (a.is_inline_integer() && b.is_inline_integer()) return boolean(Relation()(a.id, b.id));
  const std::optional<std::partial_ordering> order = order_of(call, a, b);
  if (!order) return kError;
  const int sign = std::is_lt(*order) ? -1 : std::is_gt(*order) ? 1 : 0;
  return boolean(*order != std::partial_ordering::unordered && Relation()(sign, 0));
}

/// IN, which hashes a list that comes row after row.
class Membership {
 public:
  explicit Membership(FunctionState& context) : held_(context.terms) {}

  Operand operator()(Call& call) {
    const TermId value = call.id(0);
    const TermId list = call.id(1);
    FunctionState& context = call.context();
    // A property is a list only where it has several triples.
    if (!QueryTerms::is_list(list)) return boolean(graph_equal(value, list, context));
    if (list != list_) {
      index_.reset();
      held_.clear();
      list_ = held_.copy(list);  // so that no other list gets its id
      scans_ = 0;
    }
    const std::span<const TermId> items = context.terms.items(list);
    if (!index_ && ++scans_ > kScansBeforeHashing) index_.emplace(items, context);
    return boolean(index_ ? index_->includes(value) : includes(items, value, context));
  }

 private:
  static constexpr std::size_t kScansBeforeHashing = 2;

  QueryTerms::Scratch held_;
  TermId list_ = kNoTerm;
  std::size_t scans_ = 0;
  std::optional<ListIndex> index_;
};

Node::Body membership(std::span<const Node> /*arguments*/, FunctionState& context) {
  return [state = std::make_shared<Membership>(context)](Call& call) { return (*state)(call); };
}

}  // namespace

std::vector<Function> graph_comparison_functions() {
  using algebra::graph_function;
  return {
      {graph_function("="), 2, 2, equality},
      {graph_function("<"), 2, 2, ordering<std::less<>>},
      {graph_function("<="), 2, 2, ordering<std::less_equal<>>},
      {graph_function(">"), 2, 2, ordering<std::greater<>>},
      {graph_function(">="), 2, 2, ordering<std::greater_equal<>>},
      {graph_function("in"), 2, 2, nullptr, membership},
  };
}

}  // namespace pathfinder::query::functions
