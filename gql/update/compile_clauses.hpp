#pragma once

#include <span>
#include <string>
#include <vector>

#include "gql/syntax/ast.hpp"
#include "gql/update/program.hpp"
#include "gql/update/step_list.hpp"

namespace pathfinder::gql::update {

// Each of these adds the steps of one clause, or throws SyntaxError.

void add_create(const ast::Create& create, StepList& steps);
void add_set(const ast::Set& set, StepList& steps);
void add_delete(const ast::Delete& deletion, StepList& steps);
void add_merge(const ast::Merge& merge, StepList& steps);

// What they share.

/// The text of the IRI that a name is written as.
std::string text_of(const ast::Name& name, translate::Statement::Role role,
                    translate::Statement& statement);

/// The labels of a node that is to be created.
std::vector<ast::Name> labels_of(const ast::NodePattern& node,
                                 const translate::Statement& statement);

/// Fails unless `clause` can create the pattern, as far as its shape tells.
void require_creatable(const ast::PathPattern& pattern, std::string_view clause,
                       const translate::Scope& scope);

/// Adds the actions that create such a pattern, and declares its variables in `scope`. Gives its
/// nodes and edges, for the caller to name the path.
NewPath add_pattern(const ast::PathPattern& pattern, translate::Scope& scope, StepList& steps,
                    Write& write);

/// Where `condition` is given, the change is made only if that is true.
Action action_of(const ast::Change& change, StepList& steps,
                 const algebra::Expression* condition = nullptr);

[[nodiscard]] bool has_subquery(const ast::Change& change);

}  // namespace pathfinder::gql::update
