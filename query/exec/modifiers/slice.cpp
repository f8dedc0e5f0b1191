#include "query/exec/modifiers/slice.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::query::exec {
namespace {

class Slice final : public Operator {
 public:
  Slice(ThreadContext& context, OperatorPtr input, std::uint64_t offset, std::uint64_t limit)
      : Operator(context, std::move(input)), offset_(offset), limit_(limit) {}

 private:
  void do_start(Row seed) override {
    input().start(seed);
    to_skip_ = offset_;
    to_give_ = limit_;
  }

  Batch do_next(std::size_t wanted) override {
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

OperatorPtr make_slice(ThreadContext& context, OperatorPtr input, std::uint64_t offset,
                       std::optional<std::uint64_t> limit) {
  return std::make_unique<Slice>(context, std::move(input), offset, limit.value_or(Operator::kAll));
}

}  // namespace pathfinder::query::exec
