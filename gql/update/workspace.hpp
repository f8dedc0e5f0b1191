#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "gql/request.hpp"
#include "gql/syntax/ast.hpp"
#include "gql/update/program.hpp"
#include "query/execution.hpp"
#include "query/functions/evaluator.hpp"
#include "query/property_graph/graph_edits.hpp"
#include "query/property_graph/property_graph.hpp"
#include "query/values/saved_rows.hpp"
#include "rdf_store/transaction.hpp"

namespace pathfinder::gql::update {

using query::QueryTerms;
using query::SavedValues;
using rdf_store::kNoTerm;
using rdf_store::TermId;
using rdf_store::TripleIds;

/// A transaction as a script sees it: a view, and edits on top of that.
///
/// Expressions see the edits at once. A query needs them in the view, and that rewrites blocks of
/// the store, so they are *flushed* only then. A flush ends every id that is not the store's, and
/// all that `terms`, `graph` and `scratch` gave.
class Workspace {
 public:
  /// Waits for the writer before it. The references outlive this.
  Workspace(rdf_store::Store& store, const ast::Script& script, const Request& request);
  ~Workspace();

  /// Forgets the values and the deleted elements of the statement before. Gives a snapshot in which
  /// names mean what they do now, valid until the next flush.
  const rdf_store::Snapshot& begin_statement();
  /// Must come before the statement's steps. `program` outlives them.
  void use(const Program& program);
  void flush();
  void commit();

  // Rows.

  [[nodiscard]] SavedRows no_rows() const { return {values_, request.budget}; }
  /// Flushes, and runs the query.
  SavedRows read(const Read& step, SavedRows rows, support::Warnings* warnings);
  /// Flushes, and plans the query. It outlives this, if the next call is `commit`.
  std::unique_ptr<query::Execution> start(const Read& step, SavedRows rows,
                                          support::Warnings* warnings);

  /// Makes these variables of a saved row those of the row in hand, and clears `scratch`.
  void load(const SavedRows& rows, std::size_t row, std::span<const Variable> variables);
  TermId& operator[](Variable variable) noexcept { return (*row_)[variable]; }
  /// For the row in hand. The expression is one of the program's.
  TermId evaluate(const algebra::Expression& expression);
  SavedValues::Cell save(TermId id);
  TermId restore(SavedValues::Cell cell);

  QueryTerms& terms();
  QueryTerms::Scratch& scratch();
  query::PropertyGraph& graph();
  query::functions::FunctionState& functions();
  /// The IRI that the key of a map stands for as a property key. Fails if it can stand for none.
  TermId key_named(TermId string, Place place);

  // Triples, in canonical ids.

  /// The triples of a subject, with one predicate or, for kNoTerm, with any.
  std::pmr::vector<TripleIds> triples_of(TermId subject, TermId predicate = kNoTerm) {
    return graph().triples_of(subject, predicate);
  }
  /// The same for an object, but with none of the triples inserted since the last flush.
  std::pmr::vector<TripleIds> triples_to(TermId object, TermId predicate = kNoTerm);
  /// Whether those would give any.
  bool has_triples_of(TermId subject);
  bool has_triples_to(TermId object, TermId predicate);
  bool contains(const TripleIds& triple);
  void insert(const TripleIds& triple);
  void erase(const TripleIds& triple);

  [[nodiscard]] query::GraphEdits& edits() noexcept { return *edits_; }
  /// Whether a row may hold the triple's term for an edge that is deleted or has a reifier now.
  [[nodiscard]] bool is_term_taken(const TripleIds& triple) const;
  /// The IRI that the store's nodes and edges start with, before "node/" and "edge/".
  [[nodiscard]] const std::string& base() const noexcept { return base_; }

  [[noreturn]] void fail(Place place, std::string_view problem,
                         std::string_view advice = {}) const {
    script.source->fail(place, problem, advice);
  }

  const ast::Script& script;
  const Request& request;

 private:
  /// All that depends on the view.
  struct Session;

  Session& session();
  void choose_graphs();
  void hand_over_edits();
  void remember_prefixes();

  query::Options options_;
  std::shared_ptr<rdf_store::Transaction> transaction_;
  rdf_store::GraphSet graphs_ = rdf_store::GraphSet::default_graph();  ///< that are read
  TermId target_graph_ = rdf_store::kDefaultGraph;                     ///< that gets new triples
  std::string base_;
  bool has_prefixes_ = false;

  const Program* program_ = nullptr;
  std::optional<query::Solution> row_;
  std::shared_ptr<SavedValues> values_;
  std::shared_ptr<query::GraphEdits> edits_;
  std::unique_ptr<Session> session_;
};

}  // namespace pathfinder::gql::update
