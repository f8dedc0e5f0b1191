#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/functions/equality_key.hpp"

namespace pathfinder::query::exec {
namespace {

/// The variable, if the expression is STR of one.
std::optional<Variable> spelled_variable(const algebra::Expression& expression) {
  const bool is_one = calls(expression, algebra::Builtin::kStr) &&
                      expression.arguments.size() == 1 &&
                      expression.arguments[0].kind == algebra::Expression::Kind::kVariable;
  return is_one ? std::optional(expression.arguments[0].variable) : std::nullopt;
}

class EqualityKeys final : public Operator {
 public:
  EqualityKeys(Wiring& wiring, const plan::EqualityKeys& step, functions::Evaluator value)
      : Operator(wiring),
        step_(step),
        spelled_(spelled_variable(*step.key.value.expression)),
        value_(std::move(value)),
        scratch_(context().terms),
        out_(wiring.buffer()) {}

 private:
  void restart(Batch /*seeds*/) override { pending_ = {}; }

  Batch produce(std::size_t wanted) override {
    // A row may have two keys.
    const std::size_t most =
        spelled_ || value_.has_small_values() ? kMostBatchRows / 2 : kFewLongValues;
    while (!pending_.empty() || !(pending_ = pull(wanted)).empty()) {
      const Batch batch = pending_.first(most);
      pending_ = pending_.after(batch.size());
      list_keys(batch);
      if (keys_.rows.empty()) continue;
      out_.reset(keys_.rows.size());
      out_.gather(batch, keys_.rows, step_.key.variable, keys_.keys);
      return out_.rows();
    }
    return {};
  }

  void list_keys(Batch batch) {
    using functions::JoinSide;
    functions::Environment& environment = context().environment;
    if (spelled_) return list_keys_of_str(batch.column(*spelled_), environment, keys_);
    scratch_.clear();
    list_equality_keys(value_.evaluate(batch, scratch_),
                       step_.builds ? JoinSide::kBuild : JoinSide::kProbe, environment, keys_);
  }

  const plan::EqualityKeys& step_;
  std::optional<Variable> spelled_;
  functions::Evaluator value_;
  QueryTerms::Scratch scratch_;
  BatchBuffer out_;
  Batch pending_;
  functions::KeyedRows keys_;
};

}  // namespace

OperatorPtr make_equality_keys(Wiring wiring, const plan::EqualityKeys& step,
                               functions::Evaluator value) {
  return std::make_unique<EqualityKeys>(wiring, step, std::move(value));
}

}  // namespace pathfinder::query::exec
