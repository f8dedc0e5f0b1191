#include <algorithm>
#include <utility>
#include "query/exec/modifiers/operators.hpp"

namespace pathfinder::query::exec {
namespace {

class Slice final : public Operator {
 public:
  Slice(Wiring& wiring, const plan::Slice& step)
      : Operator(wiring), offset_(step.offset), limit_(step.limit.value_or(kAll)) {}

 private:
  void restart(Batch seeds) override {
    PATHFINDER_CHECK(seeds.size() == 1);
    to_skip_ = offset_;
    to_give_ = limit_;
  }

  Batch produce(std::size_t wanted) override {
    while (to_skip_ > 0 && to_give_ > 0) {
      const std::size_t skipped = input().next(to_skip_).size();
      if (skipped == 0) to_give_ = 0;
      to_skip_ -= skipped;
    }
    if (to_give_ == 0) return {};
    const Batch batch = input().next(std::min<std::uint64_t>(wanted, to_give_));
    to_give_ -= batch.size();
    return batch;
  }

  std::uint64_t offset_;
  std::uint64_t limit_;
  std::uint64_t to_skip_ = 0;
  std::uint64_t to_give_ = 0;
};

}  // namespace

OperatorPtr make_slice(Wiring wiring, const plan::Slice& step) {
  return std::make_unique<Slice>(wiring, step);
}

}  // namespace pathfinder::query::exec
