// The steps that prepare a join by `=`.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/functions/equal_terms.hpp"
#include "rdf_store/object_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::KeyedRows;

/// Gives each row once for each id that its value leads to, with that id in a new variable.
class ValueLookup : public Operator {
 protected:
  /// With `sees_through_str`, `look_up` is given the argument of an expression that is STR of a
  /// variable.
  ValueLookup(Wiring& wiring, const plan::Assignment& assignment, functions::Evaluator value,
              bool sees_through_str)
      : Operator(wiring),
        target_(assignment.variable),
        spelled_(sees_through_str
                     ? algebra::argument_of(*assignment.value.expression, algebra::Builtin::kStr)
                     : std::nullopt),
        value_(std::move(value)),
        scratch_(context().terms),
        out_(wiring.buffer()) {}

  [[nodiscard]] bool is_given_argument() const noexcept { return spelled_.has_value(); }

 private:
  virtual void look_up(std::span<const TermId> values, KeyedRows& out) = 0;

  void restart(Batch /*seeds*/) final {
    pending_ = {};
    given_ = found_.rows.size();
  }

  Batch produce(std::size_t wanted) final {
    while (given_ == found_.rows.size()) {
      if (pending_.empty() && (pending_ = pull(wanted)).empty()) return {};
      batch_ = pending_.first(spelled_ || value_.has_small_values() ? kAll : kFewLongValues);
      pending_ = pending_.after(batch_.size());
      scratch_.clear();
      look_up(spelled_ ? batch_.column(*spelled_) : value_.evaluate(batch_, scratch_), found_);
      given_ = 0;
    }
    const std::size_t count = std::min(wanted, found_.rows.size() - given_);
    out_.reset(wanted);
    out_.gather(batch_, std::span(found_.rows).subspan(given_, count), target_,
                std::span(found_.keys).subspan(given_));
    given_ += count;
    return out_.rows();
  }

  Variable target_;
  std::optional<Variable> spelled_;
  functions::Evaluator value_;
  QueryTerms::Scratch scratch_;
  BatchBuffer out_;
  Batch pending_;
  Batch batch_;
  KeyedRows found_;  ///< for `batch_`
  std::size_t given_ = 0;
};

class EqualityKeys final : public ValueLookup {
 public:
  EqualityKeys(Wiring& wiring, const plan::EqualityKeys& step, functions::Evaluator value)
      : ValueLookup(wiring, step.key, std::move(value), true),
        side_(step.builds ? functions::JoinSide::kBuild : functions::JoinSide::kProbe) {}

 private:
  void look_up(std::span<const TermId> values, KeyedRows& out) override {
    if (is_given_argument()) return list_keys_of_str(values, context().environment, out);
    list_equality_keys(values, side_, context().environment, out);
  }

  functions::JoinSide side_;
};

class EqualTerms final : public ValueLookup {
 public:
  EqualTerms(Wiring& wiring, const plan::EqualTerms& step, functions::Evaluator value)
      : ValueLookup(wiring, step.term, std::move(value), step.of_str),
        step_(step),
        held_(context().budget),
        finder_([this] { return next_objects(); }, step.of_str,
                context().shared.equal_terms.of(step, context().budget), context().environment) {}

 private:
  void look_up(std::span<const TermId> values, KeyedRows& out) override {
    if (step_.predicate) return finder_.find(values, out);
    out.rows.clear();
    out.keys.clear();
    for (std::uint32_t row = 0; row < values.size(); ++row) {
      const std::optional<TermId> term = context().terms.stored(values[row]);
      if (!term) continue;
      out.rows.push_back(row);
      out.keys.push_back(*term);
    }
  }

  std::span<const TermId> next_objects() {
    if (!cursor_) {
      held_.grow(kCursorBytes);
      cursor_.emplace(context().snapshot, *step_.predicate, context().cancellation);
    }
    return cursor_->next();
  }

  const plan::EqualTerms& step_;
  support::Reservation held_;
  std::optional<rdf_store::ObjectCursor> cursor_;
  functions::EqualTermFinder finder_;
};

}  // namespace

OperatorPtr make_equality_keys(Wiring wiring, const plan::EqualityKeys& step,
                               functions::Evaluator value) {
  return std::make_unique<EqualityKeys>(wiring, step, std::move(value));
}

OperatorPtr make_equal_terms(Wiring wiring, const plan::EqualTerms& step,
                             functions::Evaluator value) {
  return std::make_unique<EqualTerms>(wiring, step, std::move(value));
}

}  // namespace pathfinder::query::exec
