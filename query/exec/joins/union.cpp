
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

}  // namespace

OperatorPtr make_union(Wiring wiring, std::vector<OperatorPtr> branches,
                       std::unique_ptr<Substitution> frame) {
  PATHFINDER_CHECK(!branches.empty());
  return std::make_unique<Union>(wiring, std::move(branches), std::move(frame));
}

}  // namespace pathfinder::query::exec
