#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "query/exec/modifiers/collector.hpp"
#include "query/exec/modifiers/operators.hpp"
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
  Sort(Wiring& wiring, const plan::Sort& step, Evaluators keys)
      : Collector(wiring, keys),
        step_(step),
        keys_(std::move(keys)),
        kept_(wiring.columns.begin(), wiring.columns.end()),
        first_(step.first.value_or(kAll)),
        scratch_(context().terms),
        values_(keys_.size()),
        cells_(kept_.size() + (step.first ? 1 : 0)) {}

 private:
  void clear() override {
    run_ = std::make_unique<Run>(context(), cells_.size());
    cutoff_.clear();
  }

  void add(Batch batch) override {
    scratch_.clear();
    for (std::size_t k = 0; k < keys_.size(); ++k) values_[k] = keys_[k].evaluate(batch, scratch_);
    select_all(batch.size(), rows_);
    if (!cutoff_.empty()) {
      functions::drop_after_cutoff(values_.front(), cutoff_value_, step_.keys.front().descending,
                                   rows_, context().environment);
    }
    for (const std::uint32_t row : rows_) {
      context().cancellation.check();
      make_key(row);
      if (!cutoff_.empty() && key_ >= cutoff_) continue;
      for (std::size_t c = 0; c < kept_.size(); ++c) cells_[c] = batch[row][kept_[c]];
      if (step_.first) cells_.back() = values_.front()[row];
      run_->add(key_, cells_);
      constexpr std::size_t kSlack = 64;
      if (run_->size() > kSlack && (run_->size() - kSlack) / 2 >= first_) keep_first();
    }
  }

  void make_key(std::size_t row) {
    key_.clear();
    for (std::size_t k = 0; k < keys_.size(); ++k) {
      const std::size_t start = key_.size();
      functions::append_sort_key(values_[k][row], context().environment, key_);
      if (!step_.keys[k].descending) continue;
      for (char& byte : std::span(key_).subspan(start)) byte = static_cast<char>(~byte);
    }
  }

  /// Frees the rows that can no longer be among the first, and turns their like away from now on.
  void keep_first() {
    run_->sort(first_);
    auto kept = std::make_unique<Run>(context(), cells_.size());
    for (std::size_t i = 0; i < run_->size(); ++i) kept->add(run_->key(i), run_->cells(i));
    run_ = std::move(kept);
    if (run_->size() == 0) return;
    cutoff_ = run_->key(run_->size() - 1);
    cutoff_value_ = run_->cells(run_->size() - 1).back();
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

  const plan::Sort& step_;
  Evaluators keys_;
  std::vector<Variable> kept_;
  std::uint64_t first_;
  QueryTerms::Scratch scratch_;
  std::vector<std::span<const TermId>> values_;  ///< of each key, for the batch in hand
  Selection rows_;
  std::vector<TermId> cells_;  ///< the kept columns and, with `first`, the first key's value
  std::string key_;
  std::string cutoff_;  ///< the key of the last row that is among the first so far, if known
  TermId cutoff_value_ = kNoTerm;
  std::unique_ptr<Run> run_;
};

}  // namespace

OperatorPtr make_sort(Wiring wiring, const plan::Sort& step, Evaluators keys) {
  return std::make_unique<Sort>(wiring, step, std::move(keys));
}

}  // namespace pathfinder::query::exec
