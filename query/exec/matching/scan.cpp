#include "query/exec/matching/scan.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Permutation;
using rdf_store::Quad;
using rdf_store::QuadCursor;
using rdf_store::Tuple;

class Scan final : public FlatMap {
 public:
  Scan(ThreadContext& context, OperatorPtr input, ScanSpec spec)
      : FlatMap(context, std::move(input)),
        slots_{spec.subject, spec.predicate, spec.object,
               Slot{.variable = spec.graph.name.value_or(Variable{})}},
        graph_(std::move(spec.graph)),
        excluded_(std::move(spec.excluded)),
        held_(context.budget) {
    std::sort(excluded_.begin(), excluded_.end());
  }

 private:
  /// What to do with one column of the tuples that the cursor gives.
  struct Output {
    std::size_t column;
    Variable variable;
  };

  void begin(Row row) override {
    cursor_ = nullptr;
    pending_ = {};
    const std::optional<Quad> known = known_in(row);
    if (!known) return;

    const Permutation permutation = choose(*known);
    known_ = rdf_store::to_tuple(*known, permutation);
    const std::span<const TermId> prefix = known_prefix(known_);
    checked_from_ = prefix.size();
    has_checks_ = !excluded_.empty();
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
    cursor_->seek(prefix);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (cursor_ == nullptr) return Progress::kRowDone;
    while (!pending_.empty() || !(pending_ = cursor_->next()).empty()) {
      if (out.full()) return Progress::kPaused;
      const std::size_t count = std::min(pending_.size(), out.room());
      for (const Tuple& tuple : pending_.first(count)) {
        if ((!has_checks_ || passes(tuple)) && !bind(tuple, out.push(row))) out.pop();
      }
      pending_ = pending_.subspan(count);
      if (count > 1) context().cancellation.check();
    }
    return Progress::kRowDone;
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
      return context().snapshot.estimate(permutation, known_prefix(ids));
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
    return !std::binary_search(excluded_.begin(), excluded_.end(), tuple[predicate_column_]);
  }

  /// False if a variable that the pattern has twice would get two values.
  [[nodiscard]] bool bind(const Tuple& tuple, OpenRow row) const {
    for (const Output& output : outputs_) {
      TermId& value = row[output.variable];
      if (value != kNoTerm && value != tuple[output.column]) return false;
      value = tuple[output.column];
    }
    return true;
  }

  static constexpr std::size_t kPredicate = 1;
  static constexpr std::size_t kObject = 2;
  static constexpr std::size_t kGraph = 3;

  std::array<Slot, 4> slots_;
  ActiveGraph graph_;
  std::vector<TermId> excluded_;
  support::Reservation held_;
  std::array<std::optional<QuadCursor>, rdf_store::kPermutations.size()> cursors_;

  // For the row in hand, in the order of its permutation.
  QuadCursor* cursor_ = nullptr;
  std::span<const Tuple> pending_;
  Tuple known_{};
  std::size_t checked_from_ = 0;
  std::size_t predicate_column_ = 0;
  bool has_checks_ = false;
  std::vector<Output> outputs_;
};

}  // namespace

std::span<const TermId> known_prefix(const Tuple& ids) {
  return {ids.begin(), std::find(ids.begin(), ids.end(), kNoTerm)};
}

OperatorPtr make_scan(ThreadContext& context, OperatorPtr input, ScanSpec spec) {
  return std::make_unique<Scan>(context, std::move(input), std::move(spec));
}

}  // namespace pathfinder::query::exec
