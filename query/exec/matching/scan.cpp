#include <algorithm>
#include <array>
#include <iterator>
#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/operators.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Permutation;
using rdf_store::Quad;
using rdf_store::QuadCursor;
using rdf_store::Tuple;

class Scan final : public FlatMap {
 public:
  Scan(Wiring& wiring, const plan::Scan& step)
      : FlatMap(wiring),
        step_(step),
        graph_(step.graph),
        columns_(wiring.columns),
        slots_{step.subject, step.predicate, step.object,
               Slot{.variable = step.graph.name.value_or(Variable{})}},
        repeats_variable_(step.repeats_variable()),
        held_(context().budget) {}

 private:
  /// A column of the tuples that the cursor gives, and the variable that it binds.
  struct Output {
    std::size_t column;
    Variable variable;
  };

  void begin(Row row) override {
    cursor_ = nullptr;
    pending_ = {};
    const std::optional<Quad> known = known_in(row);
    if (!known) return;

    const Permutation permutation =
        step_.objects || step_.counts_by_object ? Permutation::kPos : choose(*known);
    known_ = rdf_store::to_tuple(*known, permutation);
    checked_from_ = rdf_store::known_prefix(known_).size();
    has_checks_ = step_.excluded || repeats_variable_;
    outputs_.clear();
    const auto positions = rdf_store::columns_of(permutation);
    for (std::size_t column = 0; column < known_.size(); ++column) {
      const std::size_t position = positions[column];
      if (position == kPredicate) predicate_column_ = column;
      if (known_[column] != kNoTerm) {
        has_checks_ |= column >= checked_from_;
      } else if (position != kGraph || graph_.name) {
        outputs_.push_back({column, slots_[position].variable});
      }
    }
    cursor_ = &cursor_for(permutation);
    ranges_sought_ = 0;
    if (!seek_next_range()) cursor_ = nullptr;
  }

  /// All the matches are one range, unless the step wants only some objects.
  bool seek_next_range() {
    if (ranges_sought_ == (step_.objects ? step_.objects->size() : 1)) return false;
    if (step_.objects) {
      cursor_->seek(prefix(), (*step_.objects)[ranges_sought_]);
    } else {
      cursor_->seek(prefix());
    }
    ++ranges_sought_;
    return true;
  }

  [[nodiscard]] std::span<const TermId> prefix() const {
    return std::span(known_).first(checked_from_);
  }

  /// Empty at the end. Valid until the next call.
  std::span<const Tuple> next_matches() {
    while (true) {
      const std::span<const Tuple> tuples = cursor_->next();
      if (tuples.empty() && seek_next_range()) continue;
      if (tuples.empty() || !has_checks_) return tuples;
      passed_.clear();
      std::ranges::copy_if(tuples, std::back_inserter(passed_),
                           [this](const Tuple& tuple) { return passes(tuple); });
      if (!passed_.empty()) return passed_;
      context().cancellation.check();
    }
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (cursor_ == nullptr) return Progress::kRowDone;
    if (step_.counts_by_object) return count_by_object(row, out);
    if (step_.count) {
      const auto count = static_cast<std::int64_t>(count_matches());
      if (count == 0) return Progress::kRowDone;
      out.push(row)[*step_.count] = rdf_store::integer_id(count);
      return Progress::kRowDone;
    }
    while (!pending_.empty() || !(pending_ = next_matches()).empty()) {
      if (out.full()) return Progress::kPaused;
      const std::size_t count = std::min(pending_.size(), out.room());
      append(row, pending_.first(count), out);
      pending_ = pending_.subspan(count);
    }
    return Progress::kRowDone;
  }

  void append(Row row, std::span<const Tuple> tuples, BatchBuffer& out) const {
    const std::size_t first = out.size();
    out.grow(tuples.size());
    for (const Variable variable : columns_) {
      TermId* to = out.column(variable).data() + first;
      const auto output = std::ranges::find(outputs_, variable, &Output::variable);
      if (output == outputs_.end()) {
        std::fill_n(to, tuples.size(), row[variable]);
      } else {
        for (const std::size_t column = output->column; const Tuple& tuple : tuples)
          *to++ = tuple[column];
      }
    }
  }

  Progress count_by_object(Row row, BatchBuffer& out) {
    constexpr std::size_t kObjectColumn = 1;
    const bool gives_object = columns_.contains(step_.object.variable);
    while (!pending_.empty() || !(pending_ = next_matches()).empty()) {
      if (out.full()) return Progress::kPaused;
      const TermId object = pending_.front()[kObjectColumn];
      const auto end = std::ranges::find_if(
          pending_, [&](const Tuple& tuple) { return tuple[kObjectColumn] != object; });
      const OpenRow counted = out.push(row);
      if (gives_object) counted[step_.object.variable] = object;
      counted[*step_.count] = rdf_store::integer_id(end - pending_.begin());
      pending_ = {end, pending_.end()};
    }
    return Progress::kRowDone;
  }

  /// From the statistics if they can tell, and else from the headers of the blocks if those can.
  std::uint64_t count_matches() {
    const rdf_store::Snapshot& snapshot = context().snapshot;
    if (!step_.objects && snapshot.is_all_in(graph_.graphs, true)) {
      if (step_.is_everything()) return snapshot.counts().quads;
      if (step_.is_whole_predicate()) return snapshot.counts(step_.predicate.constant).quads;
    }
    std::uint64_t count = 0;
    if (has_checks_) {
      for (std::span<const Tuple> tuples; !(tuples = next_matches()).empty();) {
        context().cancellation.check();
        count += tuples.size();
      }
      return count;
    }
    do {
      count += cursor_->count();
    } while (seek_next_range());
    return count;
  }

  /// The ids that the pattern and the row fix. Empty if the store lacks one.
  std::optional<Quad> known_in(Row row) const {
    Tuple ids{};
    for (std::size_t position = 0; position < (graph_.name ? kGraph + 1 : kGraph); ++position) {
      ids[position] = slots_[position].in(row);
      if (!QueryTerms::is_loose(ids[position])) continue;
      const std::optional<TermId> stored = context().terms.stored(ids[position]);
      if (!stored) return std::nullopt;
      ids[position] = *stored;
    }
    const auto listed = graph_.graphs.listed();
    if (!graph_.name && !graph_.graphs.is_complement() && listed.size() == 1)
      ids[kGraph] = listed[0];
    return rdf_store::to_quad(ids, Permutation::kSpo);
  }

  Permutation choose(const Quad& known) const {
    const bool has_predicate = known.predicate != kNoTerm;
    const bool has_object = known.object != kNoTerm;
    if (known.subject != kNoTerm) {
      if (has_object && !has_predicate) return Permutation::kOsp;
      const bool one_range = !slots_[kPredicate].is_variable() && !slots_[kObject].is_variable();
      return one_range ? Permutation::kPos : Permutation::kSpo;
    }
    if (!has_predicate && !has_object) {
      return graph_.name || known.graph != kNoTerm ? Permutation::kGspo : Permutation::kSpo;
    }
    const Permutation usual = has_predicate ? Permutation::kPos : Permutation::kOps;
    if (known.graph == kNoTerm) return usual;
    // Reading all of a small graph beats picking its share out of every graph's matches.
    const auto size = [&](Permutation permutation) {
      const Tuple ids = rdf_store::to_tuple(known, permutation);
      return context().snapshot.estimate(permutation, rdf_store::known_prefix(ids));
    };
    return size(Permutation::kGspo) < size(usual) ? Permutation::kGspo : usual;
  }

  QuadCursor& cursor_for(Permutation permutation) {
    std::optional<QuadCursor>& cursor = cursors_[static_cast<std::size_t>(permutation)];
    if (!cursor) {
      held_.grow(kCursorBytes);
      const bool apart = graph_.name || permutation == Permutation::kGspo;
      cursor.emplace(context().snapshot, permutation, graph_.graphs,
                     apart ? rdf_store::Graphs::kApart : rdf_store::Graphs::kMerged,
                     &context().cancellation);
    }
    return *cursor;
  }

  [[nodiscard]] bool passes(const Tuple& tuple) const {
    for (std::size_t column = checked_from_; column < tuple.size(); ++column) {
      if (known_[column] != kNoTerm && known_[column] != tuple[column]) return false;
    }
    for (std::size_t i = 0; repeats_variable_ && i < outputs_.size(); ++i) {
      const Output& first = *std::ranges::find(outputs_, outputs_[i].variable, &Output::variable);
      if (tuple[first.column] != tuple[outputs_[i].column]) return false;
    }
    return !step_.excluded ||
           !std::ranges::binary_search(*step_.excluded, tuple[predicate_column_]);
  }

  static constexpr std::size_t kPredicate = 1;
  static constexpr std::size_t kObject = 2;
  static constexpr std::size_t kGraph = 3;

  const plan::Scan& step_;
  const ActiveGraph& graph_;
  const VariableSet& columns_;
  std::array<Slot, 4> slots_;
  bool repeats_variable_;
  support::Reservation held_;
  std::array<std::optional<QuadCursor>, rdf_store::kPermutations.size()> cursors_;

  // For the row in hand, in the order of its permutation.
  QuadCursor* cursor_ = nullptr;
  std::span<const Tuple> pending_;
  Tuple known_{};
  std::size_t checked_from_ = 0;
  std::size_t predicate_column_ = 0;
  bool has_checks_ = false;
  std::size_t ranges_sought_ = 0;
  std::vector<Output> outputs_;
  std::vector<Tuple> passed_;
};

}  // namespace

OperatorPtr make_scan(Wiring wiring, const plan::Scan& step) {
  return std::make_unique<Scan>(wiring, step);
}

}  // namespace pathfinder::query::exec
