#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "gql/request.hpp"
#include "gql/syntax/ast.hpp"
#include "gql/translate/typed.hpp"
#include "query/algebra/query.hpp"
#include "query/property_graph/name_resolver.hpp"

namespace pathfinder::gql::translate {

/// What all the parts of one statement share while they are translated.
class Statement {
 public:
  using Role = query::NameResolver::Role;

  /// Names get their meaning from `snapshot`. The references outlive this.
  Statement(const ast::Script& script, const rdf_store::Snapshot& snapshot, const Request& request);

  /// A new variable, whose name only a plan shows.
  Variable declare(std::string_view name);
  Variable hidden(std::string_view purpose);
  [[nodiscard]] std::size_t variable_count() const noexcept { return variables_.size(); }

  /// The IRI of a label, a type or a key. An ambiguous name is an error. If `is_read`, one that the
  /// store lacks gets a warning, unless `has_written`.
  std::string iri_of(const ast::Name& name, Role role, bool is_read = true);

  /// Counts towards the limits on the size of a statement, and checks the time limit.
  void count_pattern(support::Place place);
  void count_expression(const algebra::Expression& copied, support::Place place);
  /// For a UNION after NEXT, each of whose branches has a copy of all that came before.
  void count_branches(std::size_t branches, support::Place place);

  /// A query on the property graph, with the variables so far.
  [[nodiscard]] algebra::Query query_of(algebra::Select select) const;

  [[noreturn]] void fail(support::Place place, std::string_view problem,
                         std::string_view advice = {}) const {
    script.source->fail(place, problem, advice);
  }
  [[nodiscard]] std::string_view text(support::Place place) const {
    return script.source->text().substr(place.offset, place.size);
  }

  const ast::Script& script;
  const rdf_store::Snapshot& snapshot;
  const Request& request;
  bool has_written = false;  ///< a clause so far writes, so the snapshot may lack names

 private:
  void warn_of_slip(const ast::Name& name, Role role, bool is_in_store);

  query::NameResolver names_;
  algebra::TermPlaces places_;
  query::VariableNames variables_;
  std::size_t patterns_ = 0;
  std::size_t branches_ = 1;
  support::Reservation copies_;
};

}  // namespace pathfinder::gql::translate
