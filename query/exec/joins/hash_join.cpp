#include "query/exec/joins/hash_join.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/join_table.hpp"

namespace pathfinder::query::exec {
namespace {

/// Searches the table of a TableSide for each row.
class TableProbe : public FlatMap {
 protected:
  TableProbe(ThreadContext& context, OperatorPtr input, TableSide side)
      : FlatMap(context, std::move(input)),
        table_(context, side.columns, side.keys),
        side_(std::move(side)) {
    show_part(*side_.plan);
  }

  /// Adds up to `wanted` more solutions to the table. False if there were none.
  bool read_more(std::size_t wanted) {
    const Batch batch = complete_ ? Batch() : side_.plan->next(wanted);
    for (std::size_t i = 0; i < batch.size(); ++i) table_.add(batch[i]);
    complete_ = batch.empty();
    return !complete_;
  }

  JoinTable table_;

 private:
  void begin(Row row) final {
    if (version_ != side_.substitution->version) {
      version_ = side_.substitution->version;
      complete_ = false;
      table_.clear();
      side_.plan->start(side_.substitution->row);
      while (!side_.keys.empty() && read_more(kAll)) {
      }
    }
    table_.search(row);
  }

  TableSide side_;
  std::optional<std::size_t> version_;
  bool complete_ = false;
};

class HashJoin final : public TableProbe {
 public:
  HashJoin(ThreadContext& context, OperatorPtr input, TableSide side)
      : TableProbe(context, std::move(input), std::move(side)) {}

 private:
  Progress expand(Row /*row*/, BatchBuffer& out) override {
    while (table_.join(out)) {
      if (!read_more(out.room())) return Progress::kRowDone;
    }
    return Progress::kPaused;
  }
};

class Minus final : public TableProbe {
 public:
  Minus(ThreadContext& context, OperatorPtr input, TableSide side, VariableSet shared,
        const Substitution& substituted)
      : TableProbe(context, std::move(input), std::move(side)),
        shared_(std::move(shared)),
        substituted_(substituted) {}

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

  VariableSet shared_;
  const Substitution& substituted_;
};

}  // namespace

OperatorPtr make_hash_join(ThreadContext& context, OperatorPtr input, TableSide side) {
  return std::make_unique<HashJoin>(context, std::move(input), std::move(side));
}

OperatorPtr make_minus(ThreadContext& context, OperatorPtr input, TableSide side,
                       VariableSet shared, const Substitution& substituted) {
  return std::make_unique<Minus>(context, std::move(input), std::move(side), std::move(shared),
                                 substituted);
}

}  // namespace pathfinder::query::exec
