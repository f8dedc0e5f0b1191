#include <optional>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"
#include "query/exec/template.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"
#include "rdf_store/vocabulary.hpp"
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
  Construct(Wiring& wiring, const plan::Construct& step)
      : FlatMap(wiring), output_(step.output), template_(step.triple_terms, context().terms) {
    for (const algebra::Triple& triple : step.triples)
      triples_.push_back(template_.compile(triple));
  }

 private:
  void begin(Row /*row*/) override {
    if (std::exchange(has_begun_, true)) template_.renew_blanks();
    position_ = 0;
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; position_ < triples_.size(); ++position_) {
      if (out.full()) return Progress::kPaused;
      if (const auto ids = template_.fill(triples_[position_], row)) {
        bind(out.push(row), output_, (*ids)[0], (*ids)[1], (*ids)[2]);
      }
    }
    return Progress::kRowDone;
  }

  plan::TripleVariables output_;
  Template template_;
  std::vector<Template::Triple> triples_;
  std::size_t position_ = 0;
  bool has_begun_ = false;
};

class ReifierFinder {
 public:
  ReifierFinder(ThreadContext& context, const rdf_store::GraphSet& graphs)
      : reifies_(context.terms.intern(
            rdf_store::Term::iri(std::string(rdf_store::vocabulary::kRdfReifies)))),
        terms_(context.snapshot),
        cursor_(context.snapshot, rdf_store::Permutation::kOps, graphs, rdf_store::Graphs::kMerged,
                &context.cancellation) {}

  template <typename Visit>
  void for_each(const rdf_store::Tuple& triple, Visit visit) {
    const std::optional<TermId> term = terms_.find_triple({triple[0], triple[1], triple[2]});
    if (!term) return;
    cursor_.seek({*term, reifies_});
    for (auto tuples = cursor_.next(); !tuples.empty(); tuples = cursor_.next()) {
      for (const rdf_store::Tuple& tuple : tuples) visit(tuple[2]);
    }
  }

 private:
  TermId reifies_;
  rdf_store::TermReader terms_;
  rdf_store::QuadCursor cursor_;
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
        waiting_(&wiring.context.budget) {
    if (context().snapshot.triple_term_count() > 0) {
      reifiers_.emplace(context(), step.graphs);
    }
  }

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

  /// The term itself, or those inside it.
  void enlist_blanks(TermId id) {
    if (const auto parts = context().terms.parts(id)) {
      enlist_blanks((*parts)[0]);
      enlist_blanks((*parts)[2]);
    } else if (context().terms.text(id).starts_with("_:")) {
      enlist(id);
    }
  }

  Progress expand(Row row, BatchBuffer& out) override {
    while (!pending_.empty() || refill()) {
      if (out.full()) return Progress::kPaused;
      const rdf_store::Tuple& triple = pending_.front();
      bind(out.push(row), output_, triple[0], triple[1], triple[2]);
      enlist_blanks(triple[2]);
      if (reifiers_) reifiers_->for_each(triple, [this](TermId reifier) { enlist(reifier); });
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
  std::optional<ReifierFinder> reifiers_;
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
