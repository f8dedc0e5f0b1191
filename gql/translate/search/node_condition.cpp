#include "gql/translate/search/node_condition.hpp"

#include <optional>
#include <string>
#include <utility>

#include "query/functions/comparison_ranges.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/object_kinds.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;

/// Whether the object of each triple is the value of the property as it is.
bool has_plain_values(const rdf_store::Term& key, const Statement& statement) {
  const std::optional<rdf_store::TermId> id = statement.snapshot.find(to_text(key));
  if (!id || !has_single_values(key, statement)) return false;
  const std::optional<rdf_store::ObjectKinds> kinds = known_object_kinds(
      statement.snapshot, *id, statement.request.cancellation, rdf_store::kObjectsForAWarning);
  if (!kinds || kinds->has_resources || !kinds->suffixes.empty()) return false;
  rdf_store::QuadCursor triple_terms(statement.snapshot, rdf_store::Permutation::kPos);
  triple_terms.seek({*id}, rdf_store::kTripleTermIds);
  return triple_terms.next().empty();
}

/// Whether it is null if an operand is.
bool is_strict(Builtin function) {
  return query::functions::comparison_of(function) || function == Builtin::kGraphStartsWith ||
         function == Builtin::kGraphEndsWith || function == Builtin::kGraphContains;
}

}  // namespace

bool has_single_values(const rdf_store::Term& key, const Statement& statement) {
  const std::optional<rdf_store::TermId> id = statement.snapshot.find(to_text(key));
  const rdf_store::Counts counts = id ? statement.snapshot.counts(*id) : rdf_store::Counts();
  return counts.quads == counts.subjects;
}

void add_node_condition(Expression condition, Variable node, algebra::Group& pattern,
                        Statement& statement) {
  const auto is_of_node = [&](const Expression& part, Builtin function) {
    return calls(part, function) && is_same(part.arguments[0], variable(node));
  };
  if (is_of_node(condition, Builtin::kHasLabel)) {
    const auto type = rdf_store::Term::iri(std::string(rdf_store::vocabulary::kRdfType));
    pattern.elements.push_back({algebra::Triple{node, type, condition.arguments[1].constant}});
    return;
  }
  if (is_of_node(condition, Builtin::kHasProperty) &&
      has_plain_values(condition.arguments[1].constant, statement)) {
    Expression value = std::move(condition.arguments[2]);
    const support::Place place = condition.place;
    condition.arguments.pop_back();
    condition = call(Builtin::kGraphEqual,
                     {call(Builtin::kProperty, condition.arguments, place), value}, place);
  }

  // A node with no triple would fail the condition anyway.
  Expression& test = calls(condition, Builtin::kNot) ? condition.arguments[0] : condition;
  for (Expression& operand : test.arguments) {
    if (!is_strict(builtin_of(test)) || !is_of_node(operand, Builtin::kProperty) ||
        !has_plain_values(operand.arguments[1].constant, statement))
      continue;
    const Variable value = statement.hidden("property");
    pattern.elements.push_back({algebra::Triple{node, operand.arguments[1].constant, value}});
    operand = variable(value, operand.place);
  }
  pattern.filters.push_back(std::move(condition));
}

}  // namespace pathfinder::gql::translate::search
