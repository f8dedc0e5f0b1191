// The connectives, `!` and BOUND.

#include "query/functions/kernels/kernel.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

/// The effective boolean value, for the values that are their own.
constexpr TermId as_truth(TermId id) noexcept {
  return is_boolean(id) || id == kNoTerm ? id : kUndecided;
}

/// `||` or `&&`. As for a single row, an operand sees only the rows that are still open.
class Connective {
 public:
  /// The last operand may be empty.
  Connective(bool is_or, std::vector<Kernel> operands, FunctionState& context)
      : neutral_(rdf_store::boolean_id(!is_or)),
        operands_(std::move(operands)),
        column_(make_column<TermId>(context)),
        open_(make_column<std::uint32_t>(context)) {}

  const TermId* operator()(Batch batch, Rows rows) {
    rows = combine<true>(operands_.front()(batch, rows), rows);
    for (std::size_t i = 1; i < operands_.size() && !rows.empty(); ++i) {
      if (operands_[i]) {
        rows = combine<false>(operands_[i](batch, rows), rows);
      } else {
        for (const std::uint32_t row : rows) column_[row] = kUndecided;
      }
    }
    return column_.data();
  }

 private:
  /// Takes in the values of an operand, and gives the rows that stay open.
  template <bool IsFirst>
  Rows combine(const TermId* values, Rows rows) {
    const TermId neutral = neutral_;
    TermId* out = column_.data();
    std::uint32_t* open = open_.data();
    std::size_t count = 0;
    for (const std::uint32_t row : rows) {
      const TermId value = values[row];
      open[count] = row;
      // In the usual case no branch depends on whether the value is true or false.
      if (is_boolean(value) && (IsFirst || out[row] != kNoTerm)) [[likely]] {
        out[row] = value;
        count += value == neutral ? 1 : 0;
      } else {
        if (value != neutral) out[row] = as_truth(value);
        count += out[row] == kNoTerm ? 1 : 0;
      }
    }
    return {open, count};
  }

  TermId neutral_;  ///< the truth value that decides nothing
  std::vector<Kernel> operands_;
  std::pmr::vector<TermId> column_;
  std::pmr::vector<std::uint32_t> open_;
};

}  // namespace

Kernel connective(const Node& call, Need need, Compiler& compiler) {
  std::vector<Kernel> operands;
  for (const Node& argument : call.arguments()) {
    operands.push_back(compiler.compile(argument, need));
    if (!operands.back()) break;
  }
  if (!operands.front()) return {};
  return Connective(call.builtin == algebra::Builtin::kOr, std::move(operands), compiler.context);
}

Kernel negation(const Node& call, Compiler& compiler) {
  return map(compiler.compile(call.arguments()[0]), compiler.context, [](TermId id) {
    return is_boolean(id) ? rdf_store::boolean_id(id == kFalse) : as_truth(id);
  });
}

Kernel bound(const Node& call, Compiler& compiler) {
  return map(compiler.compile(call.arguments()[0]), compiler.context, [](TermId id) {
    return id == kUndecided ? id : rdf_store::boolean_id(id != kNoTerm);
  });
}

}  // namespace pathfinder::query::functions::kernels
