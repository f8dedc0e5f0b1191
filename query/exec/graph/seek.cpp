#include <cstddef>
#include <deque>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "query/exec/flat_map.hpp"
#include "query/exec/graph/operators.hpp"
#include "query/exec/matching/cursor_memory.hpp"
#include "query/functions/graph/object_finder.hpp"
#include "query/property_graph/element_ids.hpp"
#include "rdf_store/id_bitmap.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {
namespace {

using algebra::Builtin;
using functions::ObjectFinder;
using Index = plan::Seek::Index;

class Seek final : public FlatMap {
 public:
  Seek(Wiring& wiring, const plan::Seek& step, Evaluators values)
      : FlatMap(wiring),
        step_(step),
        values_(std::move(values)),
        finders_(step.choices.size()),
        scratch_(context().terms),
        held_(context().budget, kCursorBytes),
        cursor_(context().snapshot, rdf_store::Permutation::kPos, step.graphs,
                rdf_store::Graphs::kMerged, &context().cancellation),
        ranges_(&context().budget),
        parts_(&context().budget),
        elements_(&context().budget),
        given_(context().budget) {}

 private:
  /// Of the index: the triples with this predicate and these objects.
  struct Part {
    TermId key;
    rdf_store::IdRange objects;
  };

  void begin(Row row) override {
    scratch_.clear();
    parts_.clear();
    elements_.clear();
    given_.clear();
    next_part_ = next_element_ = 0;
    is_reading_ = false;
    std::span<functions::Evaluator> values(values_);
    for (std::size_t i = 0; i < step_.choices.size(); ++i) {
      add_choice(i, row, values);
      values = values.subspan(step_.choices[i].comparisons.size());
    }
    may_repeat_ = !elements_.empty() || parts_.size() != 1 ||
                  parts_.front().objects.first != parts_.front().objects.last;
  }

  void add_choice(std::size_t number, Row row, std::span<functions::Evaluator> values) {
    const auto& [index, key, comparisons] = step_.choices[number];
    if (index != Index::kProperty) {
      const TermId value = values.front().evaluate(row, scratch_);
      const bool is_list = comparisons.front().relation == Builtin::kGraphIn;
      for (const TermId each : is_list&& QueryTerms::is_list(value) ? context().terms.items(value)
                                                                    : std::span(&value, 1)) {
        if (each != kNoTerm) add_named(index, key, each);
      }
      return;
    }
    if (!finders_[number])
      finders_[number] = std::make_unique<ObjectFinder>(key, context().environment);
    for (std::size_t i = 0; i < comparisons.size(); ++i) {
      finders_[number]->narrow(comparisons[i].relation, values[i].evaluate(row, scratch_), i == 0,
                               ranges_);
    }
    for (const rdf_store::IdRange range : ranges_) parts_.push_back({key, range});
  }

  void add_named(Index index, TermId key, TermId value) {
    context().cancellation.check();
    TermId named = kNoTerm;
    if (index == Index::kElementId) {
      named = term_with_element_id(value, context().terms);
    } else if (index == Index::kId) {
      named = term_with_number(value, context().terms);
    } else {
      named =
          QueryTerms::is_triple(value) ? value : context().terms.stored(value).value_or(kNoTerm);
    }
    if (named == kNoTerm) return;
    index == Index::kLabel ? parts_.push_back({key, {named, named}}) : elements_.push_back(named);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    do {
      for (; next_element_ < elements_.size(); ++next_element_) {
        if (out.full()) return Progress::kPaused;
        const TermId element = elements_[next_element_];
        if (!may_repeat_ || given_.insert(element)) out.push(row)[step_.element] = element;
      }
    } while (read_more());
    return Progress::kRowDone;
  }

  bool read_more() {
    context().cancellation.check();
    elements_.clear();
    next_element_ = 0;
    if (!is_reading_) {
      if (next_part_ == parts_.size()) return false;
      const auto [key, objects] = parts_[next_part_++];
      cursor_.seek({key}, objects);
    }
    for (const rdf_store::Tuple& tuple : cursor_.next()) elements_.push_back(tuple[2]);
    is_reading_ = !elements_.empty();
    return true;
  }

  const plan::Seek& step_;
  Evaluators values_;
  std::vector<std::unique_ptr<ObjectFinder>> finders_;  ///< by choice
  QueryTerms::Scratch scratch_;
  support::Reservation held_;
  rdf_store::QuadCursor cursor_;
  ObjectFinder::Ranges ranges_;

  // For the row in hand.
  std::pmr::vector<Part> parts_;
  std::size_t next_part_ = 0;
  bool is_reading_ = false;  ///< the cursor is in the part before that
  std::pmr::vector<TermId> elements_;
  std::size_t next_element_ = 0;
  bool may_repeat_ = false;
  rdf_store::IdBitmap given_;
};

}  // namespace

OperatorPtr make_seek(Wiring wiring, const plan::Seek& step, Evaluators values) {
  return std::make_unique<Seek>(wiring, step, std::move(values));
}

}  // namespace pathfinder::query::exec
