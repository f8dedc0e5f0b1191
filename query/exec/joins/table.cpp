#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/joins/join_table.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/values/saved_rows.hpp"

namespace pathfinder::query::exec {
namespace {

class Table final : public FlatMap {
 public:
  Table(Wiring& wiring, const plan::Table& step)
      : FlatMap(wiring),
        unread_(step.values),
        table_(context(), VariableSet(step.values->variables), step.keys) {}

 private:
  void begin(Row row) override {
    if (unread_ != nullptr) read(*std::exchange(unread_, nullptr));
    table_.search(Batch(row));
  }

  Progress expand(Row /*row*/, BatchBuffer& out) override {
    return table_.join(out) ? Progress::kRowDone : Progress::kPaused;
  }

  void read(const algebra::Values& values) {
    if (values.saved) return restore(*values.saved, values.variables);
    Solution row(context().width());
    auto cell = values.cells.begin();
    for (std::size_t i = 0; i < values.row_count; ++i) {
      context().cancellation.check();
      for (const Variable variable : values.variables) {
        row[variable] = cell->empty() ? kNoTerm : context().terms.intern(*cell);
        ++cell;
      }
      table_.add(Batch(row.row()));
    }
  }

  void restore(const SavedRows& saved, const std::vector<Variable>& variables) {
    SavedValues::Restorer restorer(saved.values(), context().terms);
    QueryTerms::Scratch scratch(context().terms);
    Solution row(context().width());
    for (std::size_t i = 0; i < saved.size(); ++i) {
      context().cancellation.check();
      scratch.clear();
      for (const Variable variable : variables)
        row[variable] = restorer.restore(saved.at(i, variable), scratch);
      table_.add(Batch(row.row()));
    }
  }

  const algebra::Values* unread_;
  JoinTable table_;
};

}  // namespace

OperatorPtr make_table(Wiring wiring, const plan::Table& step) {
  return std::make_unique<Table>(wiring, step);
}

}  // namespace pathfinder::query::exec
