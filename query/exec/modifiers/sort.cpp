#include "query/exec/modifiers/sort.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "query/exec/modifiers/collector.hpp"
#include "query/functions/sort_key.hpp"

namespace pathfinder::query::exec {
namespace {

/// Rows with their keys, as bytes that compare by memcmp.
class Run {
 public:
  Run(ThreadContext& context, std::size_t width)
      : context_(context),
        width_(width),
        scratch_(context.terms),
        entries_(&context.budget),
        keys_(&context.budget),
        cells_(&context.budget) {}

  void add(std::string_view key, std::span<const TermId> cells) {
    entries_.push_back({keys_.size(), key.size(), cells_.size()});
    keys_.append(key);
    for (const TermId id : cells) cells_.push_back(scratch_.copy(id));
  }

  /// Sorts, and drops all but the first `count`.
  void sort(std::uint64_t count) {
    constexpr std::size_t kComparisonsPerCheck = 1 << 14;
    std::size_t comparisons = 0;
    const auto before = [&](const Entry& a, const Entry& b) {
      if (++comparisons % kComparisonsPerCheck == 0) context_.cancellation.check();
      const int order = key_of(a).compare(key_of(b));
      return order != 0 ? order < 0 : a.key_start < b.key_start;
    };
    if (count < size()) {
      const auto end = entries_.begin() + static_cast<std::ptrdiff_t>(count);
      std::nth_element(entries_.begin(), end, entries_.end(), before);
      entries_.erase(end, entries_.end());
    }
    std::sort(entries_.begin(), entries_.end(), before);
  }

  [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
  [[nodiscard]] std::string_view key(std::size_t i) const noexcept { return key_of(entries_[i]); }
  [[nodiscard]] std::span<const TermId> cells(std::size_t i) const noexcept {
    return {cells_.data() + entries_[i].cells_start, width_};
  }

 private:
  struct Entry {
    std::size_t key_start;
    std::size_t key_size;
    std::size_t cells_start;
  };

  [[nodiscard]] std::string_view key_of(const Entry& entry) const noexcept {
    return {keys_.data() + entry.key_start, entry.key_size};
  }

  ThreadContext& context_;
  std::size_t width_;
  QueryTerms::Scratch scratch_;
  std::pmr::vector<Entry> entries_;
  std::pmr::string keys_;
  std::pmr::vector<TermId> cells_;
};

class Sort final : public Collector {
 public:
  Sort(ThreadContext& context, OperatorPtr input, std::vector<SortKey> keys,
       std::vector<Variable> kept, std::uint64_t first)
      : Collector(context, std::move(input)),
        keys_(std::move(keys)),
        kept_(std::move(kept)),
        first_(first),
        scratch_(context.terms),
        cells_(kept_.size()) {}

 private:
  void clear() override {
    run_ = std::make_unique<Run>(context(), kept_.size());
    cutoff_.clear();
  }

  void add(Batch batch) override {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      context().cancellation.check();
      make_key(batch[i]);
      if (!cutoff_.empty() && key_ >= cutoff_) continue;
      for (std::size_t c = 0; c < kept_.size(); ++c) cells_[c] = batch[i][kept_[c]];
      run_->add(key_, cells_);
      constexpr std::size_t kSlack = 64;
      if (run_->size() > kSlack && (run_->size() - kSlack) / 2 >= first_) keep_first();
    }
  }

  void make_key(Row row) {
    key_.clear();
    scratch_.clear();
    for (SortKey& key : keys_) {
      const std::size_t start = key_.size();
      functions::append_sort_key(key.value.evaluate(row, scratch_), context().environment, key_);
      if (!key.descending) continue;
      for (char& byte : std::span(key_).subspan(start)) byte = static_cast<char>(~byte);
    }
  }

  /// Frees the rows that can no longer be among the first, and turns their like away from now on.
  void keep_first() {
    run_->sort(first_);
    auto kept = std::make_unique<Run>(context(), kept_.size());
    for (std::size_t i = 0; i < run_->size(); ++i) kept->add(run_->key(i), run_->cells(i));
    run_ = std::move(kept);
    if (run_->size() > 0) cutoff_ = run_->key(run_->size() - 1);
  }

  std::size_t finish() override {
    run_->sort(first_);
    return run_->size();
  }

  bool write(std::size_t result, OpenRow row, BatchBuffer& /*out*/) override {
    const std::span<const TermId> cells = run_->cells(result);
    for (std::size_t c = 0; c < kept_.size(); ++c) row[kept_[c]] = cells[c];
    return true;
  }

  std::vector<SortKey> keys_;
  std::vector<Variable> kept_;
  std::uint64_t first_;
  QueryTerms::Scratch scratch_;
  std::vector<TermId> cells_;
  std::string key_;
  std::string cutoff_;
  std::unique_ptr<Run> run_;
};

}  // namespace

OperatorPtr make_sort(ThreadContext& context, OperatorPtr input, std::vector<SortKey> keys,
                      std::vector<Variable> kept, std::optional<std::uint64_t> first) {
  return std::make_unique<Sort>(context, std::move(input), std::move(keys), std::move(kept),
                                first.value_or(Operator::kAll));
}

}  // namespace pathfinder::query::exec
