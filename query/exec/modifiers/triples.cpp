#include <array>
#include <map>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {
namespace {

void bind(OpenRow row, const plan::TripleVariables& output, TermId subject, TermId predicate,
          TermId object) {
  row[output.subject] = subject;
  row[output.predicate] = predicate;
  row[output.object] = object;
}

class Construct final : public FlatMap {
 public:
  Construct(Wiring& wiring, const plan::Construct& step) : FlatMap(wiring), output_(step.output) {
    for (const algebra::Triple& triple : step.triples) {
      template_.push_back(
          {place_of(triple.subject), place_of(triple.predicate), place_of(triple.object)});
    }
  }

 private:
  struct Place {
    Slot slot;
    const TermId* blank = nullptr;  ///< instead of the slot

    [[nodiscard]] TermId in(Row row) const { return blank != nullptr ? *blank : slot.in(row); }
  };

  Place place_of(const Node& node) {
    if (const auto* variable = std::get_if<Variable>(&node)) return {Slot{.variable = *variable}};
    const auto& term = std::get<rdf_store::Term>(node);
    if (term.kind == rdf_store::Term::Kind::kBlank) return {{}, &blanks_[term.value]};
    return {Slot{context().terms.intern(term)}};
  }

  void begin(Row /*row*/) override {
    position_ = 0;
    for (auto& [label, blank] : blanks_) blank = context().terms.new_blank();
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; position_ < template_.size(); ++position_) {
      if (out.full()) return Progress::kPaused;
      const TermId subject = template_[position_][0].in(row);
      const TermId predicate = template_[position_][1].in(row);
      const TermId object = template_[position_][2].in(row);
      if (subject == kNoTerm || predicate == kNoTerm || object == kNoTerm) continue;
      QueryTerms& terms = context().terms;
      if (terms.text(subject).starts_with('"') || !terms.text(predicate).starts_with('<')) continue;
      bind(out.push(row), output_, subject, predicate, object);
    }
    return Progress::kRowDone;
  }

  plan::TripleVariables output_;
  std::map<std::string, TermId> blanks_;  // by label, for the row in hand
  std::vector<std::array<Place, 3>> template_;
  std::size_t position_ = 0;
};

class Describe final : public FlatMap {
 public:
  Describe(Wiring& wiring, const plan::Describe& step)
      : FlatMap(wiring),
        resources_(step.resources),
        output_(step.output),
        cursor_(wiring.context.snapshot, rdf_store::Permutation::kSpo, step.graphs,
                rdf_store::Graphs::kMerged, &wiring.context.cancellation),
        seen_(&wiring.context.budget),
        waiting_(&wiring.context.budget) {}

 private:
  void begin(Row row) override {
    for (auto resource = resources_.rbegin(); resource != resources_.rend(); ++resource) {
      if (resource->in(row) == kNoTerm) continue;
      if (const auto stored = context().terms.stored(resource->in(row))) enlist(*stored);
    }
  }

  void enlist(TermId subject) {
    if (seen_.insert(subject).second) waiting_.push_back(subject);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    while (!pending_.empty() || refill()) {
      if (out.full()) return Progress::kPaused;
      const rdf_store::Tuple& triple = pending_.front();
      bind(out.push(row), output_, triple[0], triple[1], triple[2]);
      if (context().terms.text(triple[2]).starts_with("_:")) enlist(triple[2]);
      pending_ = pending_.subspan(1);
    }
    return Progress::kRowDone;
  }

  bool refill() {
    while (!in_subject_ || (pending_ = cursor_.next()).empty()) {
      in_subject_ = !waiting_.empty();
      if (!in_subject_) return false;
      cursor_.seek({waiting_.back()});
      waiting_.pop_back();
    }
    return true;
  }

  const std::vector<Slot>& resources_;
  plan::TripleVariables output_;
  rdf_store::QuadCursor cursor_;
  support::HashSet<TermId> seen_;
  std::pmr::vector<TermId> waiting_;
  std::span<const rdf_store::Tuple> pending_;
  bool in_subject_ = false;
};

}  // namespace

OperatorPtr make_construct(Wiring wiring, const plan::Construct& step) {
  return std::make_unique<Construct>(wiring, step);
}

OperatorPtr make_describe(Wiring wiring, const plan::Describe& step) {
  return std::make_unique<Describe>(wiring, step);
}

}  // namespace pathfinder::query::exec
