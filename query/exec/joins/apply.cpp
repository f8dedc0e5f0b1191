// The operators that start other pipelines anew for each row.


#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/operators.hpp"

namespace pathfinder::query::exec {
namespace {

class Union final : public FlatMap {
 public:
  Union(Wiring& wiring, std::vector<OperatorPtr> branches, std::unique_ptr<Substitution> frame)
      : FlatMap(wiring), frame_(std::move(frame)), branches_(std::move(branches)) {}

 private:
  void begin(Row row) override {
    if (frame_) frame_->set(row);
    branch_ = 0;
    matches_ = 0;
    branches_.front()->start(Batch(row));
  }

  Progress expand(Row row, BatchBuffer& out) override {
    // A row with many matches may be a slow search, whose finds should not wait for the next.
    constexpr std::size_t kFewMatches = 7;
    while (!out.full()) {
      const Batch batch = branches_[branch_]->next(out.room());
      if (batch.empty()) {
        if (++branch_ == branches_.size()) return Progress::kRowDone;
        branches_[branch_]->start(Batch(row));
      }
      out.keep(batch);
      matches_ += batch.size();
      if (matches_ > kFewMatches) break;
    }
    return Progress::kPaused;
  }

  std::unique_ptr<Substitution> frame_;
  std::vector<OperatorPtr> branches_;
  std::size_t branch_ = 0;
  std::size_t matches_ = 0;
};

class AntiJoin final : public FlatMap {
 public:
  AntiJoin(Wiring& wiring, OperatorPtr branch) : FlatMap(wiring), branch_(std::move(branch)) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    branch_->start(Batch(row));
    if (branch_->next(1).empty()) out.push(row);
    return Progress::kRowDone;
  }

  OperatorPtr branch_;
};

}  // namespace

OperatorPtr make_union(Wiring wiring, std::vector<OperatorPtr> branches,
                       std::unique_ptr<Substitution> frame) {
  PATHFINDER_CHECK(!branches.empty());
  return std::make_unique<Union>(wiring, std::move(branches), std::move(frame));
}

OperatorPtr make_anti_join(Wiring wiring, OperatorPtr branch) {
  return std::make_unique<AntiJoin>(wiring, std::move(branch));
}

}  // namespace pathfinder::query::exec
