#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"
#include "query/values/path_edge.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::Evaluator;

class Unfold final : public FlatMap {
 public:
  Unfold(Wiring& wiring, const plan::Unfold& step, Evaluator path)
      : FlatMap(wiring),
        path_(std::move(path)),
        unfold_(*step.variables),
        scratch_(wiring.context.terms),
        steps_(wiring.context.budget) {}

 private:
  void begin(Row row) override {
    scratch_.clear();
    const TermId value = path_.evaluate(row, scratch_);
    steps_.assign(context().terms.path(value));
    step_ = 0;
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; step_ < steps_.view().length(); ++step_) {
      if (out.full()) return Progress::kPaused;
      if (!bind_step(out.push(row))) out.pop();
    }
    return Progress::kRowDone;
  }

  [[nodiscard]] bool bind_step(OpenRow row) const {
    const auto bind = [&](std::optional<Variable> variable, TermId value) {
      return !variable || row.unify(*variable, value, context().terms);
    };
    const PathStep step = steps_.view().step(step_);
    if (unfold_.edge) {
      const TermId edge = edge_of(step, context().terms);
      if (edge == kNoTerm || !bind(unfold_.edge, edge)) return false;
    }
    return bind(unfold_.from, step.from) && bind(unfold_.predicate, step.predicate) &&
           bind(unfold_.to, step.to) &&
           bind(unfold_.index, rdf_store::integer_id(static_cast<std::int64_t>(step_ + 1))) &&
           bind(unfold_.inverse, rdf_store::boolean_id(step.backwards));
  }

  Evaluator path_;
  const algebra::Unfold& unfold_;
  QueryTerms::Scratch scratch_;
  PathBuffer steps_;
  std::size_t step_ = 0;
};

}  // namespace

OperatorPtr make_unfold(Wiring wiring, const plan::Unfold& step, functions::Evaluator path) {
  return std::make_unique<Unfold>(wiring, step, std::move(path));
}

}  // namespace pathfinder::query::exec
