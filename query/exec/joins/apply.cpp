#include "query/exec/joins/apply.hpp"

#include <utility>

#include "query/exec/flat_map.hpp"

namespace pathfinder::query::exec {
namespace {

class Apply final : public FlatMap {
 public:
  Apply(ThreadContext& context, OperatorPtr input, std::vector<OperatorPtr> branches, bool optional,
        Substitution* substitution)
      : FlatMap(context, std::move(input)),
        branches_(std::move(branches)),
        optional_(optional),
        substitution_(substitution) {
    for (const OperatorPtr& branch : branches_) show_part(*branch);
  }

 private:
  void begin(Row row) override {
    if (substitution_ != nullptr) substitution_->set(row);
    branch_ = 0;
    matches_ = 0;
    branches_.front()->start(row);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    // A row with many matches may be a slow search, whose finds should not wait for the next.
    constexpr std::size_t kFewMatches = 7;
    while (!out.full()) {
      const Batch batch = branches_[branch_]->next(out.room());
      if (batch.empty()) {
        if (++branch_ == branches_.size()) return finish(row, out);
        branches_[branch_]->start(row);
      }
      out.keep(batch);
      matches_ += batch.size();
      if (matches_ > kFewMatches) break;
    }
    return Progress::kPaused;
  }

  Progress finish(Row row, BatchBuffer& out) const {
    if (optional_ && matches_ == 0) out.push(row);
    return Progress::kRowDone;
  }

  std::vector<OperatorPtr> branches_;
  bool optional_;
  Substitution* substitution_;
  std::size_t branch_ = 0;
  std::size_t matches_ = 0;
};

class AntiJoin final : public FlatMap {
 public:
  AntiJoin(ThreadContext& context, OperatorPtr input, OperatorPtr plan)
      : FlatMap(context, std::move(input)), plan_(std::move(plan)) {
    show_part(*plan_);
  }

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    plan_->start(row);
    if (plan_->next(1).empty()) out.push(row);
    return Progress::kRowDone;
  }

  OperatorPtr plan_;
};

}  // namespace

OperatorPtr make_union(ThreadContext& context, OperatorPtr input, std::vector<OperatorPtr> branches,
                       Substitution* substitution) {
  return std::make_unique<Apply>(context, std::move(input), std::move(branches), false,
                                 substitution);
}

OperatorPtr make_optional(ThreadContext& context, OperatorPtr input, OperatorPtr plan) {
  std::vector<OperatorPtr> branches;
  branches.push_back(std::move(plan));
  return std::make_unique<Apply>(context, std::move(input), std::move(branches), true, nullptr);
}

OperatorPtr make_anti_join(ThreadContext& context, OperatorPtr input, OperatorPtr plan) {
  return std::make_unique<AntiJoin>(context, std::move(input), std::move(plan));
}

}  // namespace pathfinder::query::exec
