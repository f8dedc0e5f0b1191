#include "query/exec/parallel/parallel.hpp"

#include <system_error>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "query/exec/builder.hpp"
#include "query/exec/parallel/lane.hpp"
#include "support/cores.hpp"
#include "support/error.hpp"

namespace pathfinder::query::exec {
namespace {

/// Work that is over sooner is not worth a thread.
constexpr std::chrono::microseconds kTimeAlone{300};

/// For operators that run on another thread than the query's own.
struct SideContext {
  explicit SideContext(ThreadContext& parent)
      : terms(parent.terms.sibling()),
        cancellation(&parent.cancellation),
        context(parent.shared, parent.plan, *terms, cancellation, warnings) {
    warnings.share_source(parent.warnings);
  }

  std::unique_ptr<QueryTerms> terms;
  support::Cancellation cancellation;
  support::Warnings warnings;
  ThreadContext context;
};

struct Helper {
  Helper(SharedSource source, ThreadContext& parent) : side(parent), lane(source, side.context) {}

  void work(MorselQueue& queue, const support::Cores& cores) noexcept {
    try {
      while (!cores.is_oversubscribed()) {
        MorselQueue::Morsel* const morsel = queue.claim();
        if (morsel == nullptr) return;
        lane.open(*morsel);
        while (lane.morsel() != nullptr) {
          if (!queue.await_room(*morsel)) return;
          lane.work_ahead();
        }
      }
    } catch (...) {
      lane.fail(std::current_exception());
    }
  }

  SideContext side;
  Lane lane;
  std::thread thread;
};

std::size_t bytes_ahead(const support::MemoryBudget& budget) {
  constexpr std::size_t kShareOfBudget = 32;
  return std::min(4 * support::kMebibyte, budget.available() / kShareOfBudget);
}

/// A helper needs about what the query has needed so far, and must not be why it runs out.
bool has_memory_for(std::size_t helpers, const support::MemoryBudget& budget) {
  constexpr std::size_t kMargin = 4;
  constexpr std::size_t kLeastNeed = 4 * support::kMebibyte;
  return budget.available() / helpers / kMargin > budget.used() + kLeastNeed;
}

class Parallel final : public Operator {
 public:
  Parallel(Wiring& wiring, const plan::Parallel& step)
      : Operator(wiring),
        queue_(bytes_ahead(context().budget)),
        source_side_(context()),
        source_rows_(build(step.source, source_side_.context)),
        source_{step, queue_, *source_rows_},
        lane_(source_, context()) {}
  ~Parallel() override { join(); }

 private:
  void restart(Batch seeds) override {
    PATHFINDER_CHECK(counts().seeds == 1);
    source_rows_->start(seeds);
  }

  Batch produce(std::size_t wanted) override {
    PATHFINDER_CHECK(!is_halted_);
    try {
      const Batch batch = next_in_order(wanted);
      // A warning is heard no later than the rows that it came with.
      for (const auto& helper : helpers_) context().warnings.adopt(helper->side.warnings);
      return batch;
    } catch (const support::Error&) {
      halt();
      throw;
    }
  }

  Batch next_in_order(std::size_t wanted) {
    given_.reset();
    while (true) {
      context().cancellation.check();
      recruit();
      MorselQueue::Front front = queue_.pop();
      if (front.chunk) {
        given_ = std::move(front.chunk);
        return given_->rows();
      }
      if (front.has_ended) {
        halt();
        return {};
      }
      if (front.morsel == nullptr || front.morsel != lane_.morsel()) {
        if (!work_ahead()) queue_.await_front();
      } else if (const Batch batch = lane_.next(wanted); !batch.empty()) {
        return batch;
      }
    }
  }

  /// False if there is nothing that this thread may do now.
  bool work_ahead() {
    if (has_failed_) return false;
    if (lane_.morsel() == nullptr) {
      MorselQueue::Morsel* const morsel = queue_.try_claim();
      if (morsel != nullptr) lane_.open(*morsel);
      return morsel != nullptr;
    }
    if (!queue_.has_room(*lane_.morsel())) return false;
    try {
      lane_.work_ahead();
    } catch (const support::InputError&) {
      // It waits its turn, behind the rows, warnings and errors of the morsels before it.
      lane_.fail(std::current_exception());
      has_failed_ = true;
    }
    return true;
  }

  void recruit() {
    support::Cores& cores = *context().shared.options.cores;
    const std::size_t most = cores.count() - 1;
    if (helpers_.size() >= most) return;
    const auto now = std::chrono::steady_clock::now();
    if (!began_) began_ = now;
    const bool is_long = now - *began_ >= kTimeAlone && lane_.has_finished_any();
    if (!is_long && !context().shared.options.as_if_large) return;
    while (helpers_.size() < most && has_memory_for(helpers_.size() + 1, context().budget)) {
      std::optional<support::Cores::Lease> core = cores.try_lease();
      if (!core) return;
      Helper& helper = *helpers_.emplace_back(std::make_unique<Helper>(source_, context()));
      try {
        helper.thread = std::thread(
            [this, &helper, &cores, held = std::move(*core)] { helper.work(queue_, cores); });
      } catch (const std::system_error&) {
        return;  // the others do its share
      }
    }
  }

  void join() noexcept {
    queue_.close();
    source_side_.cancellation.cancel();
    for (const auto& helper : helpers_) helper->side.cancellation.cancel();
    for (const auto& helper : helpers_) {
      if (helper->thread.joinable()) helper->thread.join();
    }
  }

  void halt() override {
    if (std::exchange(is_halted_, true)) return;
    join();
    for (const ThreadContext* other : other_contexts()) {
      context().warnings.adopt(other->warnings);
      context().filter_errors.adopt(other->filter_errors);
    }
  }

  [[nodiscard]] std::vector<const ThreadContext*> other_contexts() const override {
    std::vector<const ThreadContext*> contexts{&source_side_.context};
    for (const auto& helper : helpers_) contexts.push_back(&helper->side.context);
    return contexts;
  }

  [[nodiscard]] std::string method() const override {
    return helpers_.empty() ? "1 thread" : std::to_string(helpers_.size() + 1) + " threads";
  }

  MorselQueue queue_;
  SideContext source_side_;
  OperatorPtr source_rows_;
  SharedSource source_;
  Lane lane_;
  std::vector<std::unique_ptr<Helper>> helpers_;
  Chunk given_;
  std::optional<std::chrono::steady_clock::time_point> began_;
  bool has_failed_ = false;
  bool is_halted_ = false;
};

}  // namespace

OperatorPtr make_parallel(Wiring wiring, const plan::Parallel& step) {
  PATHFINDER_CHECK(wiring.context.shared.options.cores != nullptr);
  return std::make_unique<Parallel>(wiring, step);
}

}  // namespace pathfinder::query::exec
