#include "sparql/exec/expressions.hpp"

#include <utility>

#include "sparql/exec/expander.hpp"

namespace pathfinder::sparql::exec {
namespace {

using functions::Evaluator;

class Filter final : public Expander {
 public:
  Filter(Context& context, OperatorPtr input, std::vector<Condition> conditions)
      : Expander(context, std::move(input)), conditions_(std::move(conditions)) {}

 private:
  Progress expand(Row row, RowBuffer& out) override {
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

class Bind final : public Expander {
 public:
  Bind(Context& context, OperatorPtr input, std::vector<Assignment> assignments)
      : Expander(context, std::move(input)), assignments_(std::move(assignments)) {}

 private:
  Progress expand(Row row, RowBuffer& out) override {
    const OpenRow extended = out.push(row);
    for (auto& [value, variable] : assignments_) {
      const TermId id = &value == &assignments_.front().value
                            ? value.evaluate(extended.ids(), out.scratch())
                            : value.evaluate_further(extended.ids(), out.scratch());
      if (extended.unify(variable, id, context().terms)) continue;
      out.pop();
      break;
    }
    return Progress::kRowDone;
  }

  std::vector<Assignment> assignments_;
};

class Unfold final : public Expander {
 public:
  Unfold(Context& context, OperatorPtr input, Evaluator path, const algebra::Unfold& unfold)
      : Expander(context, std::move(input)),
        path_(std::move(path)),
        unfold_(unfold),
        scratch_(context.terms),
        ids_(&context.budget) {}

 private:
  void begin(Row row) override {
    scratch_.clear();
    const TermId value = path_.evaluate(row, scratch_);
    const PathIds ids = value == kNoTerm ? PathIds() : context().terms.path(value);
    ids_.assign(ids.begin(), ids.end());
    step_ = 0;
  }

  Progress expand(Row row, RowBuffer& out) override {
    for (; step_ < ids_.size() / 2; ++step_) {
      if (out.full()) return Progress::kPaused;
      if (!bind_step(out.push(row))) out.pop();
    }
    return Progress::kRowDone;
  }

  [[nodiscard]] bool bind_step(OpenRow row) const {
    const auto bind = [&](std::optional<Variable> variable, TermId value) {
      return !variable || row.unify(*variable, value, context().terms);
    };
    return bind(unfold_.from, ids_[2 * step_]) &&
           bind(unfold_.predicate, term_at(ids_, 2 * step_ + 1)) &&
           bind(unfold_.to, ids_[2 * step_ + 2]) &&
           bind(unfold_.index, rdf_store::integer_id(static_cast<std::int64_t>(step_ + 1))) &&
           bind(unfold_.inverse, rdf_store::boolean_id(is_backwards(ids_[2 * step_ + 1])));
  }

  Evaluator path_;
  const algebra::Unfold& unfold_;
  QueryTerms::Scratch scratch_;
  std::pmr::vector<TermId> ids_;
  std::size_t step_ = 0;
};

}  // namespace

OperatorPtr make_filter(Context& context, OperatorPtr input, std::vector<Condition> conditions) {
  return std::make_unique<Filter>(context, std::move(input), std::move(conditions));
}

OperatorPtr make_bind(Context& context, OperatorPtr input, std::vector<Assignment> assignments) {
  return std::make_unique<Bind>(context, std::move(input), std::move(assignments));
}

OperatorPtr make_unfold(Context& context, OperatorPtr input, Evaluator path,
                        const algebra::Unfold& unfold) {
  return std::make_unique<Unfold>(context, std::move(input), std::move(path), unfold);
}

}  // namespace pathfinder::sparql::exec
