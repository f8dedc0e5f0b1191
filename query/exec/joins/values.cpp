#include "query/exec/joins/values.hpp"

#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/join_table.hpp"

namespace pathfinder::query::exec {
namespace {

class Values final : public FlatMap {
 public:
  Values(ThreadContext& context, OperatorPtr input, const algebra::Values& values,
         const VariableSet& keys)
      : FlatMap(context, std::move(input)),
        unread_(&values),
        table_(context, VariableSet(values.variables), keys) {}

 private:
  void begin(Row row) override {
    if (unread_ != nullptr) read(*std::exchange(unread_, nullptr));
    table_.search(row);
  }

  Progress expand(Row /*row*/, BatchBuffer& out) override {
    return table_.join(out) ? Progress::kRowDone : Progress::kPaused;
  }

  void read(const algebra::Values& values) {
    Solution row(context().width());
    auto cell = values.cells.begin();
    for (std::size_t i = 0; i < values.row_count; ++i) {
      context().cancellation.check();
      for (const Variable variable : values.variables) {
        row[variable] = cell->empty() ? kNoTerm : context().terms.intern(*cell);
        ++cell;
      }
      table_.add(row.row());
    }
  }

  const algebra::Values* unread_;
  JoinTable table_;
};

}  // namespace

OperatorPtr make_values(ThreadContext& context, OperatorPtr input, const algebra::Values& values,
                        const VariableSet& keys) {
  return std::make_unique<Values>(context, std::move(input), values, keys);
}

}  // namespace pathfinder::query::exec
