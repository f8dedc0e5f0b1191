#include <memory>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/functions/equality_key.hpp"

namespace pathfinder::query::exec {
namespace {

class EqualityKeys final : public FlatMap {
 public:
  EqualityKeys(Wiring& wiring, const plan::EqualityKeys& step, functions::Evaluator value)
      : FlatMap(wiring), step_(step), value_(std::move(value)), scratch_(context().terms) {}

 private:
  void begin(Row row) override {
    using functions::JoinSide;
    scratch_.clear();
    keys_ =
        equality_keys(value_.evaluate(row, scratch_),
                      step_.builds ? JoinSide::kBuild : JoinSide::kProbe, context().environment);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    while (keys_.size > 0) {
      if (out.full()) return Progress::kPaused;
      out.push(row)[step_.key.variable] = keys_.keys[--keys_.size];
    }
    return Progress::kRowDone;
  }

  const plan::EqualityKeys& step_;
  functions::Evaluator value_;
  QueryTerms::Scratch scratch_;
  functions::EqualityKeys keys_{};
};

}  // namespace

OperatorPtr make_equality_keys(Wiring wiring, const plan::EqualityKeys& step,
                               functions::Evaluator value) {
  return std::make_unique<EqualityKeys>(wiring, step, std::move(value));
}

}  // namespace pathfinder::query::exec
