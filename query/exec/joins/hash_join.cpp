#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "query/exec/joins/join_table.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/exec/row_filter.hpp"

namespace pathfinder::query::exec {
namespace {

/// The table of a plan::TableSide. It is filled when it is first searched for a row of its frame.
class SideTable {
 public:
  SideTable(ThreadContext& context, const plan::TableSide& step, Side side)
      : table_(context, step.columns, step.keys),
        side_(std::move(side)),
        has_keys_(!step.keys.empty()) {}

  JoinTable* operator->() noexcept { return &table_; }

  /// Until it is, it must be searched for one row at a time.
  [[nodiscard]] bool is_complete() const noexcept {
    return is_complete_ && version_ == side_.frame.version;
  }

  void search(Batch rows) {
    if (version_ != side_.frame.version) {
      version_ = side_.frame.version;
      is_complete_ = false;
      table_.clear();
      side_.rows->start(Batch(side_.frame.row));
      while (has_keys_ && read_more(Operator::kAll)) {
      }
    }
    PATHFINDER_DEBUG_CHECK(is_complete_ || rows.size() == 1);
    table_.search(rows);
  }

  /// Adds up to `wanted` more solutions. False if there were none.
  bool read_more(std::size_t wanted) {
    const Batch batch = is_complete_ ? Batch() : side_.rows->next(wanted);
    table_.add(batch);
    is_complete_ = batch.empty();
    return !is_complete_;
  }

 private:
  JoinTable table_;
  Side side_;
  bool has_keys_;
  std::optional<std::size_t> version_;
  bool is_complete_ = false;
};

class HashJoin final : public Operator {
 public:
  HashJoin(Wiring& wiring, const plan::HashJoin& step, Side side)
      : Operator(wiring), table_(context(), step.side, std::move(side)), out_(wiring.buffer()) {}

 private:
  void restart(Batch /*seeds*/) override { is_searching_ = false; }

  Batch produce(std::size_t wanted) override {
    out_.reset(wanted);
    while (true) {
      if (is_searching_) {
        table_->join(out_);
        if (!out_.empty()) return out_.rows();
        is_searching_ = table_.read_more(wanted);
        continue;
      }
      const Batch rows = table_.is_complete() ? pull(wanted) : input().next(1);
      if (rows.empty()) return {};
      table_.search(rows);
      is_searching_ = true;
    }
  }

  SideTable table_;
  BatchBuffer out_;
  bool is_searching_ = false;
};

class HashMinus final : public RowFilter {
 public:
  HashMinus(Wiring& wiring, const plan::HashMinus& step, Side side, const Substitution& frame)
      : RowFilter(wiring),
        table_(context(), step.side, std::move(side)),
        shared_(step.shared),
        frame_(frame) {}

 private:
  void select(Batch batch, Selection& rows) override {
    keep_if(rows, [&](std::uint32_t row) { return !is_removed(batch[row]); });
  }

  bool is_removed(Row row) {
    const auto in_row = [&](Variable variable) { return row[variable] != kNoTerm; };
    const auto in_both = [&](Variable variable) {
      return in_row(variable) &&
             (frame_.row[variable] != kNoTerm || table_->value_of(variable) != kNoTerm);
    };
    if (std::ranges::none_of(shared_, in_row)) return false;
    context().cancellation.check();
    table_.search(Batch(row));
    do {
      while (table_->advance()) {
        if (std::ranges::any_of(shared_, in_both)) return true;
      }
    } while (table_.read_more(kAll));
    return false;
  }

  SideTable table_;
  const VariableSet& shared_;
  const Substitution& frame_;
};

}  // namespace

OperatorPtr make_hash_join(Wiring wiring, const plan::HashJoin& step, Side side) {
  return std::make_unique<HashJoin>(wiring, step, std::move(side));
}

OperatorPtr make_hash_minus(Wiring wiring, const plan::HashMinus& step, Side side,
                            const Substitution& frame) {
  return std::make_unique<HashMinus>(wiring, step, std::move(side), frame);
}

}  // namespace pathfinder::query::exec
