// DELETE and INSERT with a WHERE clause.

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "query/exec/template.hpp"
#include "query/execution.hpp"
#include "query/store_ids.hpp"
#include "query/values/positions.hpp"
#include "sparql/update/operations.hpp"
#include "support/error.hpp"

namespace pathfinder::sparql::update {
namespace {

using query::QueryTerms;
using query::exec::Template;
using rdf_store::Quad;

struct QuadPattern {
  Template::Triple triple;
  std::optional<Template::Position> graph;
};

std::vector<QuadPattern> compile(const std::vector<algebra::QuadTemplate>& quads, Template& owner) {
  std::vector<QuadPattern> patterns;
  patterns.reserve(quads.size());
  for (const auto& [triple, graph] : quads) {
    patterns.push_back(
        {owner.compile(triple), graph ? std::optional(owner.compile(*graph)) : std::nullopt});
  }
  return patterns;
}

/// Turns solutions into changes. Quads are erased at once, which the query does not see, and
/// inserted at the end, so that one which is both deleted and inserted stays.
class Changer {
 public:
  Changer(const algebra::Modify& modify, QueryTerms& terms, const UpdateContext& context)
      : context_(context),
        terms_(terms),
        template_(modify.template_terms, terms),
        deleted_(compile(modify.deleted, template_)),
        inserted_(compile(modify.inserted, template_)),
        // A blank node of the template is a new one for each solution.
        store_ids_(terms, context.transaction, context.budget,
                   [this](TermId id) { return template_.is_first_blank(id); }),
        insertions_(&context.budget) {}

  void change(query::Row row) {
    for (const QuadPattern& quad : deleted_) erase(quad, row);
    store_ids_.next_row();
    for (const QuadPattern& quad : inserted_) insert_later(quad, row);
  }

  void finish() {
    for (; !insertions_.empty(); insertions_.pop_front()) {
      context_.cancellation.check();
      context_.transaction.insert(insertions_.front());
    }
  }

 private:
  void erase(const QuadPattern& quad, query::Row row) {
    const auto triple = template_.fill_unchecked(quad.triple, row);
    if (!triple) return;
    const auto subject = terms_.stored((*triple)[0]);
    const auto predicate = terms_.stored((*triple)[1]);
    const auto object = terms_.stored((*triple)[2]);
    const auto graph =
        quad.graph ? terms_.stored(template_.fill(*quad.graph, row)) : rdf_store::kDefaultGraph;
    if (subject && predicate && object && graph) {
      context_.transaction.erase({*subject, *predicate, *object, *graph});
    }
  }

  /// The standard leaves out a quad with a term where RDF does not allow it.
  void insert_later(const QuadPattern& quad, query::Row row) {
    const auto triple = template_.fill(quad.triple, row);
    if (!triple) return;
    const TermId graph = quad.graph ? template_.fill(*quad.graph, row) : rdf_store::kDefaultGraph;
    if (quad.graph && (graph == rdf_store::kNoTerm || !is_resource(graph, terms_))) return;
    const auto [subject, predicate, object] = store_ids_.of(*triple);
    insertions_.push_back({subject, predicate, object, store_ids_.of(graph)});
  }

  const UpdateContext& context_;
  QueryTerms& terms_;
  Template template_;
  std::vector<QuadPattern> deleted_;
  std::vector<QuadPattern> inserted_;
  query::StoreIds store_ids_;
  std::pmr::deque<Quad> insertions_;
};

}  // namespace

void apply(algebra::Modify modify, const UpdateContext& context) {
  if (context.options.dataset && modify.where.dataset) {
    throw support::InputError(
        "an update with USING or WITH cannot also have using-graph-uri or using-named-graph-uri");
  }
  query::Execution execution(context.transaction.view(), std::move(modify.where), context.options,
                             context.cancellation, context.budget, context.warnings);
  Changer changer(modify, execution.terms(), context);
  for (query::Batch batch = execution.next(); !batch.empty(); batch = execution.next()) {
    for (std::size_t row = 0; row < batch.size(); ++row) {
      context.cancellation.check();
      changer.change(batch[row]);
    }
  }
  changer.finish();
}

}  // namespace pathfinder::sparql::update
