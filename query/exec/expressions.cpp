#include "query/exec/expressions.hpp"

#include <utility>

#include "query/exec/flat_map.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::Evaluator;

class Filter final : public FlatMap {
 public:
  Filter(ThreadContext& context, OperatorPtr input, std::vector<Condition> conditions)
      : FlatMap(context, std::move(input)), conditions_(std::move(conditions)) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    for (auto& [value, tally] : conditions_) {
      const std::optional<bool> truth = value.test(row);
      if (truth) {
        tally->had_value = true;
      } else {
        context().filter_errors.count_error(*tally, row);
      }
      if (truth != true) return Progress::kRowDone;
    }
    out.push(row);
    return Progress::kRowDone;
  }

  std::vector<Condition> conditions_;
};

class Bind final : public FlatMap {
 public:
  Bind(ThreadContext& context, OperatorPtr input, std::vector<Assignment> assignments)
      : FlatMap(context, std::move(input)), assignments_(std::move(assignments)) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    const OpenRow extended = out.push(row);
    for (auto& [value, variable] : assignments_) {
      const TermId id = &value == &assignments_.front().value
                            ? value.evaluate(extended.view(), out.scratch())
                            : value.evaluate_further(extended.view(), out.scratch());
      if (extended.unify(variable, id, context().terms)) continue;
      out.pop();
      break;
    }
    return Progress::kRowDone;
  }

  std::vector<Assignment> assignments_;
};

class Unfold final : public FlatMap {
 public:
  Unfold(ThreadContext& context, OperatorPtr input, Evaluator path, const algebra::Unfold& unfold)
      : FlatMap(context, std::move(input)),
        path_(std::move(path)),
        unfold_(unfold),
        scratch_(context.terms),
        steps_(context.budget) {}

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

OperatorPtr make_filter(ThreadContext& context, OperatorPtr input,
                        std::vector<Condition> conditions) {
  return std::make_unique<Filter>(context, std::move(input), std::move(conditions));
}

OperatorPtr make_bind(ThreadContext& context, OperatorPtr input,
                      std::vector<Assignment> assignments) {
  return std::make_unique<Bind>(context, std::move(input), std::move(assignments));
}

OperatorPtr make_unfold(ThreadContext& context, OperatorPtr input, Evaluator path,
                        const algebra::Unfold& unfold) {
  return std::make_unique<Unfold>(context, std::move(input), std::move(path), unfold);
}

}  // namespace pathfinder::query::exec
