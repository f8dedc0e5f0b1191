#include "gql/update/workspace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "gql/update/reserved_names.hpp"
#include "loader/prefix_collector.hpp"
#include "loader/table/names.hpp"
#include "query/store_ids.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/prefix_map.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/error.hpp"

namespace pathfinder::gql::update {
namespace {

using rdf_store::Graphs;
using rdf_store::Permutation;
using rdf_store::QuadCursor;
using rdf_store::Tuple;

/// Calls `visit` with each tuple that starts with the ids before the first kNoTerm, until that
/// gives false.
template <typename Visit>
void scan(QuadCursor& cursor, const Tuple& ids, const support::Cancellation& cancellation,
          Visit visit) {
  if (!QueryTerms::are_stored(ids)) return;
  cursor.seek(rdf_store::known_prefix(ids));
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    cancellation.check();
    if (!std::ranges::all_of(tuples, visit)) return;
  }
}

/// A view that holds on to its transaction, which it needs.
std::shared_ptr<const rdf_store::Snapshot> view_keeping(
    const std::shared_ptr<rdf_store::Transaction>& transaction) {
  const auto both = std::make_shared<std::pair<std::shared_ptr<rdf_store::Transaction>,
                                               std::shared_ptr<const rdf_store::Snapshot>>>(
      transaction, transaction->view());
  return {both, both->second.get()};
}

}  // namespace

struct Workspace::Session {
  Session(rdf_store::Transaction& transaction, const rdf_store::GraphSet& graphs,
          const Request& request)
      : view(transaction.view()),
        terms(*view, request.budget),
        scratch(terms),
        store_ids(terms, transaction, request.budget),
        keys(&request.budget),
        environment(terms, request.cancellation, request.budget, request.warnings, {}),
        by_subject(*view, Permutation::kSpo, graphs, Graphs::kApart, &request.cancellation),
        by_object(*view, Permutation::kOps, graphs, Graphs::kMerged, &request.cancellation) {
    environment.use_property_graph(graphs);
  }

  std::shared_ptr<const rdf_store::Snapshot> view;
  QueryTerms terms;
  QueryTerms::Scratch scratch;
  query::StoreIds store_ids;
  support::HashMap<TermId, TermId> keys;  ///< the IRIs of those that maps have had
  query::functions::Environment environment;
  QuadCursor by_subject;
  QuadCursor by_object;

  // Of one statement.
  std::unordered_map<const algebra::Expression*, query::functions::Evaluator> evaluators;
  std::optional<SavedValues::Saver> saver;
  std::optional<SavedValues::Restorer> restorer;
};

Workspace::Workspace(rdf_store::Store& store, const ast::Script& script, const Request& request)
    : script(script),
      request(request),
      options_(request.options),
      transaction_(
          std::make_shared<rdf_store::Transaction>(store, request.budget, request.cancellation)),
      edits_(std::make_shared<query::GraphEdits>(request.budget)) {
  options_.cores = nullptr;
  const auto prefixes = transaction_->prefixes();
  const std::string* const base = prefixes->iri_of("");
  base_ = base != nullptr ? *base : loader::kDefaultTableBase;
  choose_graphs();
}

Workspace::~Workspace() = default;

void Workspace::choose_graphs() {
  if (!options_.dataset) {
    if (options_.union_default_graph) graphs_ = rdf_store::GraphSet::everything();
    return;
  }
  std::vector<TermId> graphs;
  for (const std::string& iri : options_.dataset->default_graphs)
    graphs.push_back(transaction_->intern(rdf_store::iri_text(iri)));
  if (graphs.empty())
    throw support::InputError("the dataset has no default graph to write to; name one");
  target_graph_ = graphs.front();
  graphs_ = rdf_store::GraphSet::of(std::move(graphs));
}

Workspace::Session& Workspace::session() {
  if (!session_) {
    session_ = std::make_unique<Session>(*transaction_, graphs_, request);
    session_->environment.property_graph()->see(edits_);
  }
  return *session_;
}

QueryTerms& Workspace::terms() { return session().terms; }
QueryTerms::Scratch& Workspace::scratch() { return session().scratch; }
query::PropertyGraph& Workspace::graph() { return *session().environment.property_graph(); }
query::functions::FunctionState& Workspace::functions() { return session().environment.context(); }

const rdf_store::Snapshot& Workspace::begin_statement() {
  flush();
  edits_ = std::make_shared<query::GraphEdits>(request.budget);
  edits_->store_id_of = [this](TermId id) { return session().store_ids.of(id); };
  values_ = std::make_shared<SavedValues>(request.budget);
  return *session().view;
}

void Workspace::use(const Program& program) {
  program_ = &program;
  row_.emplace(program.variables.size());
}

void Workspace::flush() {
  const bool has_edits = !edits_->triples.empty();
  if (has_edits) hand_over_edits();
  session_.reset();
  if (has_edits && !std::exchange(has_prefixes_, true)) remember_prefixes();
}

void Workspace::hand_over_edits() {
  query::StoreIds& ids = session().store_ids;
  auto& triples = edits_->triples;
  for (; !triples.empty(); triples.erase(triples.begin())) {
    request.cancellation.check();
    const auto& [triple, is_inserted] = *triples.begin();
    if (is_inserted) {
      const auto [subject, predicate, object] = ids.of(triple);
      transaction_->insert({subject, predicate, object, target_graph_});
      continue;
    }
    scan(session().by_subject, {triple[0], triple[1], triple[2]}, request.cancellation,
         [&](const Tuple& quad) {
           transaction_->erase(to_quad(quad, Permutation::kSpo));
           return true;
         });
  }
  for (const auto& [term, reifier] : edits_->reifiers)
    values_->rename_edge(ids.of(*terms().parts(term)), ids.of(reifier));
  edits_->reifiers.clear();
  edits_->reified.clear();
}

void Workspace::remember_prefixes() {
  const auto stored = transaction_->prefixes();
  loader::PrefixCollector prefixes(*stored);
  loader::TableNames(base_).list_prefixes(
      [&](std::string_view name, std::string_view iri) { prefixes.add({}, name, iri); });
  if (prefixes.found_new()) transaction_->set_prefixes(prefixes.all());
}

void Workspace::commit() {
  flush();
  transaction_->commit();
}

std::unique_ptr<query::Execution> Workspace::start(const Read& step, SavedRows rows,
                                                   support::Warnings* warnings) {
  flush();
  *step.input = std::move(rows);
  algebra::Query query = step.query;
  if (query.variables.empty()) {
    const auto names = std::span(program_->variables).first(step.variable_count);
    query.variables.assign(names.begin(), names.end());
  }
  auto execution =
      std::make_unique<query::Execution>(view_keeping(transaction_), std::move(query), options_,
                                         request.cancellation, request.budget, warnings);
  execution->property_graph()->see(edits_);
  return execution;
}

SavedRows Workspace::read(const Read& step, SavedRows rows, support::Warnings* warnings) {
  const auto execution = start(step, std::move(rows), warnings);
  SavedValues::Saver saver(*values_, execution->terms());
  SavedRows result = no_rows();
  for (query::Batch batch = execution->next(); !batch.empty(); batch = execution->next()) {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      request.cancellation.check();
      const std::size_t row = result.add_row();
      for (const query::Column& column : execution->columns())
        result.set(row, column.variable, saver.save(batch[i][column.variable]));
    }
  }
  *step.input = no_rows();
  return result;
}

void Workspace::load(const SavedRows& rows, std::size_t row, std::span<const Variable> variables) {
  request.cancellation.check();
  scratch().clear();
  for (const Variable variable : variables) (*row_)[variable] = restore(rows.at(row, variable));
}

TermId Workspace::evaluate(const algebra::Expression& expression) {
  using Kind = algebra::Expression::Kind;
  if (expression.kind == Kind::kVariable) return (*row_)[expression.variable];
  Session& current = session();
  auto& evaluator = current.evaluators
                        .try_emplace(&expression, expression, current.environment,
                                     query::functions::PatternPlanner())
                        .first->second;
  return evaluator.evaluate(row_->row(), current.scratch);
}

SavedValues::Cell Workspace::save(TermId id) {
  Session& current = session();
  if (!current.saver) current.saver.emplace(*values_, current.terms);
  return current.saver->save(id);
}

TermId Workspace::restore(SavedValues::Cell cell) {
  Session& current = session();
  if (!current.restorer) current.restorer.emplace(*values_, current.terms);
  return current.restorer->restore(cell, current.scratch);
}

TermId Workspace::key_named(TermId string, Place place) {
  auto& keys = session().keys;
  if (const auto found = keys.find(string); found != keys.end()) return found->second;
  const std::string name = terms().term(string).value;
  const auto meaning = graph().names().meaning_of(name, query::NameResolver::Role::kKey);
  if (!meaning.rivals.empty()) {
    fail(place,
         fmt::format("the property key {} has several meanings in this store",
                     support::excerpt(name)),
         fmt::format("write one of `{}`", fmt::join(meaning.rivals, "`, `")));
  }
  refuse_if_reserved(meaning.iri, {name, place}, script);
  return keys[string] = terms().intern(rdf_store::iri_text(meaning.iri));
}

std::pmr::vector<TripleIds> Workspace::triples_to(TermId object, TermId predicate) {
  std::pmr::vector<TripleIds> triples(&request.budget);
  scan(session().by_object, {object, predicate}, request.cancellation, [&](const Tuple& quad) {
    const TripleIds triple{quad[2], quad[1], quad[0]};
    if (!edits_->erases(triple)) triples.push_back(triple);
    return true;
  });
  return triples;
}

bool Workspace::has_triples_of(TermId subject) {
  bool found = false;
  scan(session().by_subject, {subject}, request.cancellation, [&](const Tuple& quad) {
    found = !edits_->erases({quad[0], quad[1], quad[2]});
    return !found;
  });
  return found || !triples_of(subject).empty();
}

bool Workspace::has_triples_to(TermId object, TermId predicate) {
  bool found = false;
  scan(session().by_object, {object, predicate}, request.cancellation, [&](const Tuple& quad) {
    found = !edits_->erases({quad[2], quad[1], quad[0]});
    return !found;
  });
  return found;
}

bool Workspace::contains(const TripleIds& triple) {
  if (const auto edit = edits_->triples.find(triple); edit != edits_->triples.end())
    return edit->second;
  bool found = false;
  scan(session().by_subject, {triple[0], triple[1], triple[2]}, request.cancellation,
       [&](const Tuple&) { return found = true; });
  return found;
}

void Workspace::insert(const TripleIds& triple) { edits_->triples[triple] = true; }

void Workspace::erase(const TripleIds& triple) {
  if (QueryTerms::are_stored(triple)) {
    edits_->triples[triple] = false;
  } else {
    edits_->triples.erase(triple);
  }
}

bool Workspace::is_term_taken(const TripleIds& triple) const {
  return edits_->deleted_triples.contains(triple) || values_->reifier_of(triple) != kNoTerm;
}

}  // namespace pathfinder::gql::update
