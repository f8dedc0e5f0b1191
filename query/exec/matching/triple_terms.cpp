#include <array>
#include <optional>
#include <span>

#include "query/exec/flat_map.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/operators.hpp"
#include "rdf_store/triple_term_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Tuple;

class TripleTerms final : public FlatMap {
 public:
  TripleTerms(Wiring& wiring, const plan::TripleTerms& step)
      : FlatMap(wiring),
        slots_{step.subject, step.predicate, step.object, Slot{.variable = step.term}},
        terms_(context().terms),
        held_(context().budget) {}

 private:
  static constexpr std::size_t kTerm = 3;

  void begin(Row row) override {
    pending_ = {};
    is_seeking_ = false;
    for (std::size_t i = 0; i < known_.size(); ++i) known_[i] = slots_[i].in(row);
    if (known_[kTerm] == kNoTerm) return seek();
    if (!rdf_store::is_triple_term(known_[kTerm])) return;
    const auto [subject, predicate, object] = *terms_.parts(known_[kTerm]);
    taken_apart_ = {subject, predicate, object, known_[kTerm]};
    pending_ = {&taken_apart_, 1};
  }

  void seek() {
    for (TermId& id : known_) {
      const std::optional<TermId> stored = id == kNoTerm ? id : terms_.stored(id);
      if (!stored) return;
      id = *stored;
    }
    if (!cursor_) {
      held_.grow(kCursorBytes);
      cursor_.emplace(context().snapshot);
    }
    cursor_->seek(rdf_store::known_prefix(known_));
    is_seeking_ = true;
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (bool is_first = true;; is_first = false) {
      for (; !pending_.empty(); pending_ = pending_.subspan(1)) {
        if (!fits(pending_.front())) continue;
        if (out.full()) return Progress::kPaused;
        if (!bind(pending_.front(), out.push(row))) out.pop();
      }
      if (!is_seeking_ || (pending_ = cursor_->next()).empty()) return Progress::kRowDone;
      if (!is_first) context().cancellation.check();
    }
  }

  [[nodiscard]] bool fits(const Tuple& tuple) const {
    for (std::size_t i = 0; i < kTerm; ++i) {
      if (known_[i] != kNoTerm && !terms_.same(known_[i], tuple[i])) return false;
    }
    return true;
  }

  /// False if a variable stands in two positions, and the tuple does not fill them alike.
  [[nodiscard]] bool bind(const Tuple& tuple, OpenRow row) const {
    for (std::size_t i = 0; i < tuple.size(); ++i) {
      if (known_[i] == kNoTerm && !row.unify(slots_[i].variable, tuple[i], terms_)) return false;
    }
    return true;
  }

  std::array<Slot, 4> slots_;  ///< in the order of the cursor's tuples
  QueryTerms& terms_;
  support::Reservation held_;
  std::optional<rdf_store::TripleTermCursor> cursor_;

  // For the row in hand.
  Tuple known_{};
  Tuple taken_apart_{};
  std::span<const Tuple> pending_;
  bool is_seeking_ = false;
};

}  // namespace

OperatorPtr make_triple_terms(Wiring wiring, const plan::TripleTerms& step) {
  return std::make_unique<TripleTerms>(wiring, step);
}

}  // namespace pathfinder::query::exec
