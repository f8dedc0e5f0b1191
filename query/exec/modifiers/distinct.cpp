#include "query/exec/modifiers/distinct.hpp"

#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/tuple_index.hpp"

namespace pathfinder::query::exec {
namespace {

class Distinct final : public FlatMap {
 public:
  Distinct(ThreadContext& context, OperatorPtr input, std::vector<Variable> variables,
           std::size_t remembered)
      : FlatMap(context, std::move(input)),
        variables_(std::move(variables)),
        remembered_(remembered),
        key_(variables_.size()),
        seen_(variables_.size(), context.budget) {}

 private:
  void restart() override { seen_.clear(); }

  Progress expand(Row row, BatchBuffer& out) override {
    if (seen_.size() == remembered_) seen_.clear();
    for (std::size_t i = 0; i < key_.size(); ++i) {
      key_[i] = context().terms.canonical(row[variables_[i]]);
    }
    if (seen_.insert(key_).is_new) out.push(row);
    return Progress::kRowDone;
  }

  std::vector<Variable> variables_;
  std::size_t remembered_;
  std::vector<TermId> key_;
  TupleIndex seen_;
};

}  // namespace

OperatorPtr make_distinct(ThreadContext& context, OperatorPtr input,
                          std::vector<Variable> variables, std::size_t remembered) {
  return std::make_unique<Distinct>(context, std::move(input), std::move(variables), remembered);
}

}  // namespace pathfinder::query::exec
