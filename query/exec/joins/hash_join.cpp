#include <algorithm>
#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/join_table.hpp"
#include "query/exec/joins/operators.hpp"

namespace pathfinder::query::exec {
namespace {

/// Searches the table of a TableSide for each row.
class TableProbe : public FlatMap {
 protected:
  TableProbe(Wiring& wiring, const plan::TableSide& step, Side side)
      : FlatMap(wiring),
        table_(context(), step.columns, step.keys),
        side_(std::move(side)),
        has_keys_(!step.keys.empty()) {}

  /// Adds up to `wanted` more solutions to the table. False if there were none.
  bool read_more(std::size_t wanted) {
    const Batch batch = complete_ ? Batch() : side_.rows->next(wanted);
    for (std::size_t i = 0; i < batch.size(); ++i) table_.add(batch[i]);
    complete_ = batch.empty();
    return !complete_;
  }

  JoinTable table_;

 private:
  void begin(Row row) final {
    if (version_ != side_.frame.version) {
      version_ = side_.frame.version;
      complete_ = false;
      table_.clear();
      side_.rows->start(Batch(side_.frame.row));
      while (has_keys_ && read_more(kAll)) {
      }
    }
    table_.search(row);
  }

  Side side_;
  bool has_keys_;
  std::optional<std::size_t> version_;
  bool complete_ = false;
};

class HashJoin final : public TableProbe {
 public:
  HashJoin(Wiring& wiring, const plan::HashJoin& step, Side side)
      : TableProbe(wiring, step.side, std::move(side)) {}

 private:
  Progress expand(Row /*row*/, BatchBuffer& out) override {
    while (table_.join(out)) {
      if (!read_more(out.room())) return Progress::kRowDone;
    }
    return Progress::kPaused;
  }
};

class HashMinus final : public TableProbe {
 public:
  HashMinus(Wiring& wiring, const plan::HashMinus& step, Side side, const Substitution& frame)
      : TableProbe(wiring, step.side, std::move(side)), shared_(step.shared), substituted_(frame) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    const auto in_row = [&](Variable variable) { return row[variable] != kNoTerm; };
    const auto in_both = [&](Variable variable) {
      return in_row(variable) &&
             (substituted_.row[variable] != kNoTerm || table_.value_of(variable) != kNoTerm);
    };
    if (std::any_of(shared_.begin(), shared_.end(), in_row)) {
      do {
        while (table_.advance()) {
          if (std::any_of(shared_.begin(), shared_.end(), in_both)) return Progress::kRowDone;
        }
      } while (read_more(kAll));
    }
    out.push(row);
    return Progress::kRowDone;
  }

  const VariableSet& shared_;
  const Substitution& substituted_;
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
