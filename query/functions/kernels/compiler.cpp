#include "query/functions/kernels/kernel.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;

// Each kernel has a column or a few of its own. A query should not fail for want of those.
constexpr std::size_t kMostNodes = 256;
constexpr std::size_t kLeastRoom = 16 * support::kMebibyte;

}  // namespace

Kernel Compiler::compile(const Node& node, Need need) {
  if (++nodes_ > kMostNodes || context.budget.available() < kLeastRoom) return {};
  if (node.is_variable() || node.is_constant()) return leaf(node);
  switch (node.builtin) {
    case Builtin::kOr:
    case Builtin::kAnd:
      return connective(node, need, *this);
    case Builtin::kNot:
      return negation(node, *this);
    case Builtin::kBound:
      return bound(node, *this);
    case Builtin::kEqual:
    case Builtin::kGraphEqual:
    case Builtin::kNotEqual:
      return equality(node, need, *this);
    case Builtin::kLess:
    case Builtin::kGraphLess:
    case Builtin::kLessOrEqual:
    case Builtin::kGraphLessOrEqual:
    case Builtin::kGreater:
    case Builtin::kGraphGreater:
    case Builtin::kGreaterOrEqual:
    case Builtin::kGraphGreaterOrEqual:
      return ordering(node, *this);
    case Builtin::kIn:
    case Builtin::kNotIn:
      return membership(node, need, *this);
    case Builtin::kGraphIn:
      return list_membership(node, *this);
    case Builtin::kSameTerm:
      return same_term(node, *this);
    case Builtin::kAdd:
    case Builtin::kGraphAdd:
    case Builtin::kSubtract:
    case Builtin::kGraphSubtract:
    case Builtin::kMultiply:
    case Builtin::kGraphMultiply:
      return arithmetic(node, *this);
    case Builtin::kYear:
    case Builtin::kMonth:
    case Builtin::kDay:
      return date_part(node, *this);
    case Builtin::kContains:
    case Builtin::kGraphContains:
    case Builtin::kStartsWith:
    case Builtin::kGraphStartsWith:
    case Builtin::kEndsWith:
    case Builtin::kGraphEndsWith:
      return substring_test(node, *this);
    case Builtin::kRegex:
      return regex_test(node, *this);
    case Builtin::kProperty:
      return property(node, *this);
    case Builtin::kHasProperty:
      return has_property(node, *this);
    case Builtin::kHasLabel:
      return has_label(node, *this);
    case Builtin::kEdge:
      return edge(node, *this);
    default:
      return {};
  }
}

const Value* Compiler::constant(const Node& node) {
  const std::optional<Operand> known = node.known();
  // Evaluating it here could warn or throw, though no row ever comes to it.
  met_unevaluated_ = met_unevaluated_ || (!known && node.is_constant());
  if (!known || QueryTerms::is_collection(known->id)) return nullptr;
  return known->value != nullptr ? known->value : &context.decode(known->id);
}

Kernel Compiler::leaf(const Node& node) {
  if (node.is_variable()) {
    return [variable = node.variable()](Batch batch, Rows /*rows*/) {
      return batch.column(variable).data();
    };
  }
  const bool has_id = constant(node) != nullptr && node.known()->value == nullptr;
  if (!has_id) return {};
  return [column = make_column(context, node.known()->id)](Batch /*batch*/, Rows /*rows*/) {
    return column.data();
  };
}

}  // namespace pathfinder::query::functions::kernels
