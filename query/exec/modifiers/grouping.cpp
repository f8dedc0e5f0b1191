
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "query/exec/modifiers/aggregate_errors.hpp"
#include "query/exec/modifiers/collector.hpp"
#include "query/exec/tuple_index.hpp"
#include "query/functions/aggregator.hpp"
#include "query/functions/graph/equivalence.hpp"

namespace pathfinder::query::exec {
namespace {

using Ids = std::span<const TermId>;

/// What COUNT(*) is given for each row.
constexpr auto kPresent = [] {
  std::array<TermId, kMostBatchRows> ids{};
  ids.fill(rdf_store::boolean_id(true));
  return ids;
}();

class Grouping final : public Collector {
 public:
  Grouping(Wiring& wiring, const plan::Grouping& step, Evaluators formulas)
      : Collector(wiring, formulas),
        step_(step),
        formulas_(std::move(formulas)),
        scratch_(context().terms),
        equivalence_(context().environment),
        groups_(step.keys.size(), context().budget),
        first_keys_(&context().budget),
        keys_(step.keys.size()) {}

 private:
  struct Running {
    const plan::Grouping::Aggregate& aggregate;
    functions::Evaluator* argument;
    std::unique_ptr<functions::Aggregator> aggregator;
    TupleIndex seen;  ///< for DISTINCT: the number of a group, then a value or a whole solution
    AggregateErrors errors;
  };

  void clear() override {
    groups_.clear();
    first_keys_.clear();
    running_.clear();
    std::size_t formula = keys_.size();
    for (const plan::Grouping::Aggregate& aggregate : step_.aggregates) {
      const std::size_t width = 1 + (aggregate.argument ? 1 : step_.visible.size());
      running_.push_back({aggregate, aggregate.argument ? &formulas_[formula++] : nullptr,
                          functions::make_aggregator(aggregate.definition, context().environment),
                          TupleIndex(width, context().budget),
                          AggregateErrors(aggregate.definition, context())});
    }
  }

  void add(Batch batch) override {
    scratch_.clear();
    if (!keys_.empty()) find_groups(batch);
    const Ids weights = weights_of(batch);
    for (Running& running : running_) {
      const Ids values = running.argument != nullptr ? running.argument->evaluate(batch, scratch_)
                                                     : Ids(kPresent).first(batch.size());
      if (running.aggregate.definition.distinct) {
        keep_new(running, batch, values);
        accumulate(running, new_groups_, new_values_, {});
      } else {
        accumulate(running, numbers_, values, weights);
      }
    }
  }

  /// Empty if each row stands for one.
  [[nodiscard]] Ids weights_of(Batch batch) const {
    if (!step_.weight) return {};
    const Ids weights = batch.column(*step_.weight);
    const auto is_one = [](TermId weight) { return weight == rdf_store::integer_id(1); };
    return std::ranges::all_of(weights, is_one) ? Ids() : weights;
  }

  /// Sets `numbers_` to the group of each row.
  void find_groups(Batch batch) {
    for (std::size_t k = 0; k < keys_.size(); ++k)
      keys_[k] = formulas_[k].evaluate(batch, scratch_);
    numbers_.resize(batch.size());
    if (keys_.size() == 1 && equivalence_.are_representatives(keys_[0]))
      return groups_.insert_each(keys_[0], numbers_);
    may_have_paths_ |= !std::ranges::all_of(keys_, QueryTerms::are_stored);
    tuple_.resize(keys_.size());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      for (std::size_t k = 0; k < keys_.size(); ++k)
        tuple_[k] = equivalence_.representative(keys_[k][i]);
      const TupleIndex::Entry group = groups_.insert(tuple_);
      numbers_[i] = static_cast<std::uint32_t>(group.number);
      if (group.is_new && context().plan.property_graph) note_keys(group.number, i);
    }
  }

  /// A group shows the keys of its first row, such as 1.0, though 1 stands for them.
  void note_keys(std::size_t group, std::size_t row) {
    for (std::size_t k = 0; k < keys_.size(); ++k) {
      const TermId key = keys_[k][row];
      if (key != tuple_[k] && tag_of(key) != QueryTerms::kLooseText)
        first_keys_.emplace(group * keys_.size() + k, context().terms.keep(key));
    }
  }

  TermId key_of(std::size_t group, std::size_t k) {
    if (const auto first = first_keys_.find(group * keys_.size() + k); first != first_keys_.end())
      return first->second;
    // A path stays ids, so that its blank nodes are still those of the store.
    return may_have_paths_ ? context().terms.as_found(groups_[group][k]) : groups_[group][k];
  }

  /// Picks the values, with their groups, that DISTINCT lets through.
  void keep_new(Running& running, Batch batch, Ids values) {
    QueryTerms& terms = context().terms;
    new_groups_.clear();
    new_values_.clear();
    const bool has_groups = !numbers_.empty();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool repeats = running.argument != nullptr && i > 0 && values[i] == values[i - 1] &&
                           (!has_groups || numbers_[i] == numbers_[i - 1]);
      if (repeats) continue;
      tuple_.clear();
      tuple_.push_back(TermId{has_groups ? numbers_[i] : 0});
      if (running.argument != nullptr) {
        tuple_.push_back(equivalence_.representative(values[i]));
      } else {
        for (const Variable v : step_.visible) tuple_.push_back(terms.canonical(batch[i][v]));
      }
      if (!running.seen.insert(tuple_).is_new) continue;
      if (has_groups) new_groups_.push_back(numbers_[i]);
      new_values_.push_back(values[i]);
    }
  }

  void accumulate(Running& running, std::span<const std::uint32_t> groups, Ids values,
                  Ids weights) {
    if (values.empty()) return;
    const algebra::Aggregate& definition = running.aggregate.definition;
    functions::Aggregator& aggregator = *running.aggregator;
    bool are_usable = !weights.empty() || aggregator.add_all(groups, values, group_count());
    for (std::size_t i = 0; i < weights.size(); ++i) {
      are_usable &= aggregator.add_times(groups.empty() ? 0 : groups[i], values[i],
                                         rdf_store::integer_value(weights[i]));
    }
    if (!running.errors.wants_values(are_usable)) return;
    // Whether a value is of use does not depend on its group, so a spare aggregator can tell.
    const auto spare =
        are_usable ? nullptr : functions::make_aggregator(definition, context().environment);
    for (std::size_t i = 0; i < values.size(); ++i) {
      running.errors.note(groups.empty() ? 0 : groups[i], values[i],
                          are_usable || spare->add(0, values[i]));
    }
  }

  [[nodiscard]] std::size_t group_count() const noexcept {
    return keys_.empty() ? 1 : groups_.size();
  }

  std::size_t finish() override { return group_count(); }

  bool write(std::size_t group, OpenRow row, BatchBuffer& out) override {
    for (Running& running : running_) {
      row[running.aggregate.definition.result] = running.aggregator->result(group, out.scratch());
    }
    for (std::size_t k = 0; k < keys_.size(); ++k) {
      if (!row.unify(step_.keys[k].variable, key_of(group, k), context().terms)) return false;
    }
    return true;
  }

  const plan::Grouping& step_;
  Evaluators formulas_;  ///< the keys, then the arguments
  QueryTerms::Scratch scratch_;
  functions::Equivalence equivalence_;
  TupleIndex groups_;
  support::HashMap<std::size_t, TermId> first_keys_;  ///< where they differ from `groups_`
  bool may_have_paths_ = false;
  std::vector<Running> running_;

  // For the batch in hand. Without keys, the lists of groups are empty.
  std::vector<Ids> keys_;
  std::vector<std::uint32_t> numbers_;
  std::vector<std::uint32_t> new_groups_;
  std::vector<TermId> new_values_;
  std::vector<TermId> tuple_;
};

}  // namespace

OperatorPtr make_grouping(Wiring wiring, const plan::Grouping& step, Evaluators formulas) {
  return std::make_unique<Grouping>(wiring, step, std::move(formulas));
}

}  // namespace pathfinder::query::exec
