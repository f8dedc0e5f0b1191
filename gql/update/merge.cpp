// One query finds the matches of many rows. They stay right, with the patterns that are created
// meanwhile, until a row changes something else that the pattern reads. The rows after that one are
// matched again, in a round that is as long as the last turned out to be, so little is wasted.

#include "gql/update/merge.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include "gql/update/actions.hpp"
#include "gql/update/property_value.hpp"
#include "query/algebra/scope.hpp"
#include "query/functions/graph/comparison.hpp"

namespace pathfinder::gql::update {
namespace {

using Indexes = std::pmr::vector<std::size_t>;

using Ids = std::pmr::vector<TermId>;

/// Hashes and compares keys as `=` does, for which 1 is 1.0.
struct SameKeys {
  std::size_t operator()(const Ids& keys) const {
    std::size_t hash = 0;
    for (const TermId key : keys)
      boost::hash_combine(hash, equality_hash(key, *functions).value_or(0));
    return hash;
  }

  bool operator()(const Ids& a, const Ids& b) const {
    return std::ranges::equal(
        a, b, [&](TermId x, TermId y) { return graph_equal(x, y, *functions) == true; });
  }

  query::functions::FunctionState* functions;
};

class Merger {
 public:
  Merger(const Merge& step, SavedRows rows, Workspace& workspace, GraphWriter& writer)
      : step_(step),
        rows_(std::move(rows)),
        workspace_(workspace),
        writer_(writer),
        budget_(workspace.request.budget),
        inputs_(inputs_of(step.then.actions)),
        results_(workspace.no_rows()),
        origins_(&budget_) {
    query::VariableSet read;
    for (const Merge::Key& key : step.keys) read |= algebra::mentioned(key.value);
    key_inputs_.assign(read.begin(), read.end());
  }

  SavedRows run() && {
    std::size_t size = step_.has_independent_keys ? rows_.size() : 1;
    for (std::size_t first = 0; first < rows_.size();) {
      is_stale_ = false;
      const std::size_t done = run_round(first, std::min(size, rows_.size() - first));
      first += done;
      size = is_stale_ ? done : 2 * done;
    }
    if (origins_.size() != rows_.size()) rows_ = rows_.gather(origins_);
    rows_.extend(std::move(results_));
    return std::move(rows_);
  }

 private:
  /// Returns how many rows it has done, which is one or more.
  std::size_t run_round(std::size_t first, std::size_t count) {
    SavedRows own_keys = workspace_.no_rows();
    SavedRows distinct_keys = workspace_.no_rows();
    const Indexes numbers = list_keys(first, count, own_keys, distinct_keys);
    std::pmr::vector<Indexes> matches(distinct_keys.size(), &budget_);
    // That nothing matches is no slip here, so it gets no warning.
    SavedRows found = workspace_.read(step_.match, std::move(distinct_keys), nullptr);
    for (std::size_t row = 0; row < found.size(); ++row) {
      const TermId number = workspace_.restore(found.at(row, step_.number));
      matches[static_cast<std::size_t>(integer_value(number))].push_back(row);
    }

    names_.clear();
    for (const std::string& name : step_.names) names_.push_back(workspace_.terms().intern(name));
    std::size_t done = 0;
    for (; done < count && !is_stale_; ++done) {
      Indexes& of_row = matches[numbers[done]];
      const bool is_new = of_row.empty();
      if (is_new) of_row.push_back(create(own_keys, done, found));
      for (const std::size_t match : of_row) give(first + done, found, match, is_new);
    }
    return done;
  }

  /// Gives for each row the number of its keys among the distinct ones.
  Indexes list_keys(std::size_t first, std::size_t count, SavedRows& own, SavedRows& distinct) {
    const SameKeys same{&workspace_.functions()};
    support::HashMap<Ids, std::size_t, SameKeys, SameKeys> known(0, same, same, &budget_);
    Indexes numbers(&budget_);
    for (std::size_t row = first; row < first + count; ++row) {
      workspace_.load(rows_, row, key_inputs_);
      const std::size_t saved = own.add_row();
      Ids ids(&budget_);
      for (const Merge::Key& key : step_.keys) {
        const TermId value = value_of(key);
        own.set(saved, key.variable, workspace_.save(value));
        ids.push_back(workspace_.terms().keep(value));
      }
      if (step_.has_interchangeable_ends) std::sort(ids.begin(), ids.begin() + 2);
      const auto [entry, is_new] = known.try_emplace(std::move(ids), known.size());
      numbers.push_back(entry->second);
      if (!is_new) continue;
      const std::size_t number = distinct.add_row();
      distinct.set(number, step_.number,
                   SavedValues::cell_of(rdf_store::integer_id(static_cast<std::int64_t>(number))));
      for (const Merge::Key& key : step_.keys)
        distinct.set(number, key.in_match, own.at(saved, key.variable));
    }
    return numbers;
  }

  TermId value_of(const Merge::Key& key) {
    const TermId value = workspace_.evaluate(key.value);
    if (key.is_node) return require_node(value, key.value.place, workspace_);
    if (value == kNoTerm || graph_equal(value, value, workspace_.functions()) != true) {
      workspace_.fail(key.value.place, "MERGE cannot match a property that is null or NaN",
                      "merge on the properties that are sure, and SET the others");
    }
    literal_of(value, false, key.value.place, workspace_);
    return value;
  }

  /// Returns the row of `found` that has the new elements.
  std::size_t create(const SavedRows& keys, std::size_t row, SavedRows& found) {
    workspace_.load(keys, row, {});
    for (const Merge::Key& key : step_.keys)
      workspace_[key.variable] = workspace_.restore(keys.at(row, key.variable));
    perform(step_.create, workspace_, writer_);
    if (!step_.has_independent_keys) is_stale_ = true;
    const std::size_t match = found.add_row();
    for (const Merge::Element& element : step_.elements)
      found.set(match, element.in_match, workspace_.save(workspace_[element.variable]));
    return match;
  }

  void give(std::size_t row, const SavedRows& found, std::size_t match, bool is_new) {
    workspace_.load(rows_, row, inputs_);
    for (const Merge::Element& element : step_.elements)
      workspace_[element.variable] = workspace_.restore(found.at(match, element.in_match));
    workspace_[step_.is_new] = rdf_store::boolean_id(is_new);
    writer_.on_change = [this](TermId name) {
      if (std::ranges::find(names_, name) != names_.end()) is_stale_ = true;
    };
    perform(step_.then.actions, workspace_, writer_);
    writer_.on_change = nullptr;
    origins_.push_back(row);
    const std::size_t result = results_.add_row();
    for (const Variable variable : step_.then.results)
      results_.set(result, variable, workspace_.save(workspace_[variable]));
  }

  const Merge& step_;
  SavedRows rows_;
  Workspace& workspace_;
  GraphWriter& writer_;
  support::MemoryBudget& budget_;
  std::vector<Variable> key_inputs_;
  std::vector<Variable> inputs_;

  SavedRows results_;
  Indexes origins_;            ///< the row that each result comes of
  std::vector<TermId> names_;  ///< `step_.names`, in the ids of this round
  bool is_stale_ = false;      ///< the matches of this round may no longer be right
};

}  // namespace

SavedRows merge(const Merge& step, SavedRows rows, Workspace& workspace, GraphWriter& writer) {
  return Merger(step, std::move(rows), workspace, writer).run();
}

}  // namespace pathfinder::gql::update
