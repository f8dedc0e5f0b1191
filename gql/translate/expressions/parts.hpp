#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "gql/translate/expressions/types.hpp"
#include "gql/translate/scope.hpp"

// What the files of this folder share.

namespace pathfinder::gql::translate {

/// Unlike a list in braces, this moves the operands.
template <typename... Operands>
std::vector<algebra::Expression> operands_of(Operands&&... operands) {
  std::vector<algebra::Expression> all;
  all.reserve(sizeof...(operands));
  (all.push_back(std::forward<Operands>(operands)), ...);
  return all;
}

template <typename... Operands>
algebra::Expression graph_call(std::string_view name, support::Place place,
                               Operands&&... operands) {
  return call(algebra::graph_function(name), operands_of(std::forward<Operands>(operands)...),
              place);
}

template <typename... Operands>
algebra::Expression builtin_call(algebra::Builtin function, support::Place place,
                                 Operands&&... operands) {
  return call(function, operands_of(std::forward<Operands>(operands)...), place);
}

inline algebra::Expression string_constant(std::string text, support::Place place) {
  return constant(rdf_store::Term::literal(std::move(text)), place);
}

// lambdas.cpp

/// What `use` makes of a value that it may copy many times, while that is evaluated just once.
algebra::Expression with_value(Typed value, const Scope& scope,
                               const std::function<algebra::Expression(const Typed&)>& use);
/// Needs one of the kinds kComprehension, kQuantifier and kReduce.
Typed translate_iteration(const ast::Expression& expression, const Scope& scope);
/// The list of the results of a function for each item.
algebra::Expression apply_to_items(const std::string& function, algebra::Expression list,
                                   support::Place place, const Scope& scope);

// operators.cpp

Typed translate_operator(const ast::Expression& expression, const Scope& scope);
algebra::Expression are_equal(Typed a, Typed b, support::Place place);
algebra::Expression is_not_null(Typed value, support::Place place);
/// Needs a boolean.
algebra::Expression negation(algebra::Expression condition, support::Place place);

// elements.cpp

/// The arguments of Builtin::kEdge.
enum class EdgePart : std::uint8_t { kStart, kType, kEnd, kReifier };

/// Null unless the value is an edge that is put together from its parts, which is slow. If the edge
/// is null, so are its type and its reifier, but maybe not its ends.
const algebra::Expression* part_of(const Typed& value, EdgePart part) noexcept;
/// Null just if the value is, and as cheap as can be.
algebra::Expression witness_of(Typed value);
Typed property_of(Typed owner, const ast::Name& key, support::Place place, const Scope& scope);
/// `owner {...}`, which has the entries of `map`, and with `takes_all` the owner's too.
Typed project(Typed owner, algebra::Expression map, bool takes_all, const Scope& scope);

// leaves.cpp

/// Needs null, a boolean, a number or a string.
Typed translate_literal(const ast::Expression& literal);
Typed translate_variable(const ast::Expression& name, const Scope& scope);
Typed translate_parameter(const ast::Expression& parameter, const Scope& scope);

// calls.cpp

Typed translate_call(const ast::Expression& call, const Scope& scope);
/// Fails unless the call has from `least` to `most` arguments.
void require_count(const ast::Expression& call, std::size_t least, std::size_t most,
                   const Scope& scope);
/// The first call in the expression, outside its subqueries, that is `wanted`; or null.
const ast::Expression* find_call(const ast::Expression& expression,
                                 bool (*wanted)(const ast::Expression&));

// aggregates.cpp

/// The name of an aggregate that `name` may be a slip for; or empty.
std::string_view aggregate_near(std::string_view name);

}  // namespace pathfinder::gql::translate
