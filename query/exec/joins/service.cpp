#include "query/exec/joins/service.hpp"

#include <algorithm>
#include <utility>

#include "query/exec/flat_map.hpp"

namespace pathfinder::query::exec {
namespace {

class Service final : public FlatMap {
 public:
  Service(ThreadContext& context, OperatorPtr input, std::shared_ptr<ServiceAnswers> answers)
      : FlatMap(context, std::move(input)), answers_(std::move(answers)) {}

 private:
  void begin(Row row) override {
    table_ = &answers_->table_for(row);
    table_->search(row);
  }

  Progress expand(Row /*row*/, BatchBuffer& out) override {
    return table_->join(out) ? Progress::kRowDone : Progress::kPaused;
  }

  [[nodiscard]] std::string method() const override {
    const std::size_t count = answers_->requests();
    return std::to_string(count) + (count == 1 ? " request" : " requests");
  }

  std::shared_ptr<ServiceAnswers> answers_;
  JoinTable* table_ = nullptr;
};

class Prefetch final : public Operator {
 public:
  Prefetch(ThreadContext& context, OperatorPtr input, std::shared_ptr<ServiceAnswers> answers,
           bool is_all)
      : Operator(context, std::move(input)), answers_(std::move(answers)), is_all_(is_all) {}

 private:
  /// Rows are read ahead up to a batch, or fewer if they are wide.
  static constexpr std::size_t kMostIds = 64 * support::kKibibyte;
  /// A slow input has its rows asked about as they come.
  static constexpr support::Cancellation::Seconds kPatience{0.25};

  void do_start(Row seed) override {
    input().start(seed);
    rows_ = {};
    drained_ = false;
  }

  Batch do_next(std::size_t wanted) override {
    if (rows_.empty() && !drained_) read_ahead();
    const Batch batch = rows_.first(wanted);
    rows_ = rows_.after(batch.size());
    return batch;
  }

  void read_ahead() {
    if (!buffer_) buffer_.reset(new BatchBuffer(context().buffer()));
    BatchBuffer& kept_ = *buffer_;
    kept_.reset(std::min(kMostBatchRows, kMostIds / (kept_.variables().size() + 1) + 1));
    const auto due = support::Cancellation::now() + kPatience;
    do {
      const Batch batch = input().next(std::clamp<std::size_t>(answers_->room(), 1, kept_.room()));
      drained_ = batch.empty();
      for (std::size_t i = 0; i < batch.size(); ++i) answers_->expect(batch[i]);
      kept_.keep(batch);
    } while (!drained_ && answers_->room() > 0 && !kept_.full() &&
             support::Cancellation::now() < due);
    rows_ = kept_.rows();
    answers_->ask(/*is_last=*/drained_ && is_all_);
  }

  std::shared_ptr<ServiceAnswers> answers_;
  bool is_all_;
  std::unique_ptr<BatchBuffer> buffer_;
  Batch rows_;  ///< those of `kept_` that are not yet given
  bool drained_ = false;
};

}  // namespace

OperatorPtr make_service(ThreadContext& context, OperatorPtr input,
                         std::shared_ptr<ServiceAnswers> answers) {
  return std::make_unique<Service>(context, std::move(input), std::move(answers));
}

OperatorPtr make_service_prefetch(ThreadContext& context, OperatorPtr input,
                                  std::shared_ptr<ServiceAnswers> answers, bool is_all) {
  return std::make_unique<Prefetch>(context, std::move(input), std::move(answers), is_all);
}

}  // namespace pathfinder::query::exec
