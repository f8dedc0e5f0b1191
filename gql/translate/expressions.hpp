#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// These throw SyntaxError for what the text alone shows to be wrong, such as a type.

Typed translate(const ast::Expression& expression, const Scope& scope);
/// The same for one that must be a boolean.
algebra::Expression translate_condition(const ast::Expression& expression, const Scope& scope);

/// Whether a node or an edge fits a label expression.
algebra::Expression has_labels(const Typed& element, const ast::LabelExpression& labels,
                               const Scope& scope);
/// Whether it has the properties of a pattern's `{key: value, ...}`, a condition for each.
std::vector<algebra::Expression> has_properties(const Typed& element, const ast::Expression& map,
                                                const Scope& scope);

/// The aggregate that `call` is a call of, if any, and the type of its result. Its argument is
/// translated in `rows`. `result` is left to be set.
std::optional<std::pair<algebra::Aggregate, Typed>> translate_aggregate(const ast::Expression& call,
                                                                        const Scope& rows);
[[nodiscard]] bool is_aggregate(const ast::Expression& call);

}  // namespace pathfinder::gql::translate
