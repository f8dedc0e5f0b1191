// DELETE and INSERT with a WHERE clause.

#include <array>
#include <deque>
#include <utility>
#include <vector>

#include "query/execution.hpp"
#include "sparql/update/operations.hpp"
#include "support/error.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::sparql::update {
namespace {

using rdf_store::Quad;
using rdf_store::Term;

/// The ids of a subject, a predicate, an object and a graph.
using QuadIds = std::array<TermId, 4>;
constexpr std::size_t kPredicate = 1;
constexpr std::size_t kObject = 2;
constexpr std::size_t kGraph = 3;

/// A QuadTemplate whose constants are ids of the query.
class Template {
 public:
  Template(const algebra::QuadTemplate& quad, query::QueryTerms& terms) {
    set(0, quad.triple.subject, terms);
    set(kPredicate, quad.triple.predicate, terms);
    set(kObject, quad.triple.object, terms);
    if (quad.graph) set(kGraph, *quad.graph, terms);
  }

  /// Empty if a variable is unbound.
  [[nodiscard]] std::optional<QuadIds> fill(query::Row row) const {
    QuadIds ids = constants_;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (!variables_[i]) continue;
      ids[i] = row[*variables_[i]];
      if (ids[i] == kNoTerm) return std::nullopt;
    }
    return ids;
  }

  /// Whether the position holds a blank node that is new for each solution.
  [[nodiscard]] bool is_blank(std::size_t position) const { return blank_[position]; }

 private:
  void set(std::size_t position, const Node& node, query::QueryTerms& terms) {
    if (const auto* term = std::get_if<Term>(&node)) {
      constants_[position] = terms.intern(*term);
      blank_[position] = term->kind == Term::Kind::kBlank;
    } else {
      variables_[position] = std::get<Variable>(node);
    }
  }

  QuadIds constants_{};
  std::array<std::optional<Variable>, 4> variables_;
  std::array<bool, 4> blank_{};
};

std::vector<Template> compile(const std::vector<algebra::QuadTemplate>& quads,
                              query::QueryTerms& terms) {
  std::vector<Template> templates;
  templates.reserve(quads.size());
  for (const auto& quad : quads) templates.emplace_back(quad, terms);
  return templates;
}

/// Turns solutions into changes. Quads are erased at once, which the query does not see, and
/// inserted at the end, so that one which is both deleted and inserted stays.
class Changer {
 public:
  Changer(const algebra::Modify& modify, query::QueryTerms& terms, const UpdateContext& context)
      : context_(context),
        terms_(terms),
        deleted_(compile(modify.deleted, terms)),
        inserted_(compile(modify.inserted, terms)),
        new_terms_(&context.budget),
        blanks_of_row_(&context.budget),
        insertions_(&context.budget) {}

  void change(query::Row row) {
    for (const Template& quad : deleted_) {
      if (const auto ids = quad.fill(row)) erase(*ids);
    }
    blanks_of_row_.clear();
    for (const Template& quad : inserted_) {
      if (const auto ids = quad.fill(row); ids && is_rdf(*ids)) insert_later(*ids, quad);
    }
  }

  void finish() {
    for (; !insertions_.empty(); insertions_.pop_front()) {
      context_.cancellation.check();
      context_.transaction.insert(insertions_.front());
    }
  }

 private:
  using IdMap = support::HashMap<TermId, TermId>;

  void erase(QuadIds ids) {
    for (TermId& id : ids) {
      const std::optional<TermId> stored = id == kNoTerm ? id : terms_.stored(id);
      if (!stored) return;
      id = *stored;
    }
    context_.transaction.erase({ids[0], ids[kPredicate], ids[kObject], ids[kGraph]});
  }

  /// The standard leaves out a quad with a term where RDF does not allow it.
  bool is_rdf(const QuadIds& ids) {
    return terms_.text(ids[0]).front() != '"' && terms_.text(ids[kPredicate]).front() == '<' &&
           (ids[kGraph] == kNoTerm || terms_.text(ids[kGraph]).front() != '"');
  }

  void insert_later(QuadIds ids, const Template& quad) {
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (ids[i] != kNoTerm)
        ids[i] = to_store(ids[i], quad.is_blank(i) ? blanks_of_row_ : new_terms_);
    }
    insertions_.push_back({ids[0], ids[kPredicate], ids[kObject], ids[kGraph]});
  }

  /// The store's id for a term of the query, added if it is new. `known` remembers those.
  TermId to_store(TermId id, IdMap& known) {
    if (query::QueryTerms::is_loose(id)) return context_.transaction.intern(terms_.text(id));
    if (rdf_store::tag_of(id) != query::QueryTerms::kLocal) return id;
    const auto [entry, is_new] = known.try_emplace(id);
    if (is_new) {
      const std::string_view text = terms_.text(id);
      entry->second = text.starts_with("_:") ? context_.transaction.new_blank_node()
                                             : context_.transaction.intern(text);
    }
    return entry->second;
  }

  const UpdateContext& context_;
  query::QueryTerms& terms_;
  std::vector<Template> deleted_;
  std::vector<Template> inserted_;
  IdMap new_terms_;
  IdMap blanks_of_row_;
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
