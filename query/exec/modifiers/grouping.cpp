#include "query/exec/modifiers/grouping.hpp"

#include <utility>

#include "query/exec/modifiers/aggregate_errors.hpp"
#include "query/exec/modifiers/collector.hpp"
#include "query/exec/tuple_index.hpp"
#include "query/functions/aggregator.hpp"

namespace pathfinder::query::exec {
namespace {

class Grouping final : public Collector {
 public:
  Grouping(ThreadContext& context, OperatorPtr input, GroupingSpec spec)
      : Collector(context, std::move(input)),
        spec_(std::move(spec)),
        scratch_(context.terms),
        key_terms_(context.terms),
        groups_(spec_.keys.size(), context.budget),
        key_values_(&context.budget),
        values_(spec_.keys.size()) {}

 private:
  struct Running {
    std::unique_ptr<functions::Aggregator> aggregator;
    TupleIndex seen;  ///< for DISTINCT: the number of a group, then a value or a whole solution
    AggregateErrors errors;
  };

  void clear() override {
    groups_.clear();
    key_values_.clear();
    key_terms_.clear();
    running_.clear();
    for (const GroupingSpec::Aggregate& aggregate : spec_.aggregates) {
      const std::size_t width = 1 + (aggregate.argument ? 1 : spec_.visible.size());
      running_.push_back({functions::make_aggregator(aggregate.definition, context().environment),
                          TupleIndex(width, context().budget),
                          AggregateErrors(aggregate.definition, context())});
    }
  }

  void add(Batch batch) override {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const std::size_t group = spec_.keys.empty() ? 0 : group_of(batch[i]);
      for (std::size_t a = 0; a < running_.size(); ++a) {
        accumulate(spec_.aggregates[a], running_[a], group, batch[i]);
      }
      if (scratch_.bytes() == 0) continue;
      scratch_.clear();
      context().cancellation.check();
    }
  }

  std::size_t group_of(Row row) {
    tuple_.clear();
    for (std::size_t k = 0; k < values_.size(); ++k) {
      values_[k] = spec_.keys[k].value.evaluate(row, scratch_);
      tuple_.push_back(context().terms.canonical(values_[k]));
    }
    const TupleIndex::Entry group = groups_.insert(tuple_);
    for (std::size_t k = 0; group.is_new && k < values_.size(); ++k) {
      // A path stays ids, so that its blank nodes are still those of the store.
      const bool is_path = rdf_store::tag_of(values_[k]) == QueryTerms::kLoosePath;
      key_values_.push_back(is_path ? key_terms_.copy(values_[k]) : tuple_[k]);
    }
    return group.number;
  }

  void accumulate(GroupingSpec::Aggregate& aggregate, Running& running, std::size_t group,
                  Row row) {
    const TermId value = aggregate.argument ? aggregate.argument->evaluate(row, scratch_)
                                            : rdf_store::boolean_id(true);
    if (aggregate.definition.distinct) {
      QueryTerms& terms = context().terms;
      tuple_.assign(1, TermId{group});
      if (aggregate.argument) {
        tuple_.push_back(terms.canonical(value));
      } else {
        for (const Variable v : spec_.visible) tuple_.push_back(terms.canonical(row[v]));
      }
      if (!running.seen.insert(tuple_).is_new) return;
    }
    running.errors.note(group, value, running.aggregator->add(group, value));
  }

  std::size_t finish() override { return spec_.keys.empty() ? 1 : groups_.size(); }

  bool write(std::size_t group, OpenRow row, BatchBuffer& out) override {
    for (std::size_t a = 0; a < running_.size(); ++a) {
      row[spec_.aggregates[a].definition.result] =
          running_[a].aggregator->result(group, out.scratch());
    }
    for (std::size_t k = 0; k < values_.size(); ++k) {
      const TermId value = key_values_[group * values_.size() + k];
      if (!row.unify(spec_.keys[k].variable, value, context().terms)) return false;
    }
    return true;
  }

  GroupingSpec spec_;
  QueryTerms::Scratch scratch_;
  QueryTerms::Scratch key_terms_;
  TupleIndex groups_;
  std::pmr::vector<TermId> key_values_;
  std::vector<Running> running_;
  std::vector<TermId> values_;
  std::vector<TermId> tuple_;
};

}  // namespace

OperatorPtr make_grouping(ThreadContext& context, OperatorPtr input, GroupingSpec spec) {
  return std::make_unique<Grouping>(context, std::move(input), std::move(spec));
}

}  // namespace pathfinder::query::exec
