#include "query/exec/joins/service.hpp"

#include <algorithm>
#include <utility>

#include "query/exec/flat_map.hpp"

namespace pathfinder::query::exec {
namespace {

class RemoteJoin final : public FlatMap {
 public:
  RemoteJoin(Wiring& wiring, std::shared_ptr<ServiceAnswers> answers)
      : FlatMap(wiring), answers_(std::move(answers)) {}

 private:
  void begin(Row row) override {
    table_ = &answers_->table_for(row);
    table_->search(Batch(row));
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

class SendBindings final : public Operator {
 public:
  SendBindings(Wiring& wiring, std::shared_ptr<ServiceAnswers> answers, bool is_all)
      : Operator(wiring), answers_(std::move(answers)), is_all_(is_all), kept_(wiring.buffer()) {}

 private:
  /// Rows are read ahead up to a batch, or fewer if they are wide.
  static constexpr std::size_t kMostIds = 64 * support::kKibibyte;
  /// A slow input has its rows asked about as they come.
  static constexpr support::Cancellation::Seconds kLongestWait{0.25};

  Batch produce(std::size_t /*wanted*/) override {
    kept_.reset(std::min(kMostBatchRows, kMostIds / (kept_.variables().size() + 1) + 1));
    const auto due = support::Cancellation::now() + kLongestWait;
    bool drained = false;
    do {
      const Batch batch = input().next(std::clamp<std::size_t>(answers_->room(), 1, kept_.room()));
      drained = batch.empty();
      for (std::size_t i = 0; i < batch.size(); ++i) answers_->expect(batch[i]);
      kept_.keep(batch);
    } while (!drained && answers_->room() > 0 && !kept_.full() &&
             support::Cancellation::now() < due);

    answers_->ask(/*is_last=*/drained && is_all_);
    return kept_.rows();
  }

  std::shared_ptr<ServiceAnswers> answers_;
  bool is_all_;
  BatchBuffer kept_;
};

}  // namespace

OperatorPtr make_remote_join(Wiring wiring, std::shared_ptr<ServiceAnswers> answers) {
  return std::make_unique<RemoteJoin>(wiring, std::move(answers));
}

OperatorPtr make_send_bindings(Wiring wiring, std::shared_ptr<ServiceAnswers> answers,
                               bool is_all) {
  return std::make_unique<SendBindings>(wiring, std::move(answers), is_all);
}

}  // namespace pathfinder::query::exec
