#pragma once

#include <functional>
#include <string_view>

#include "gql/syntax/ast.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::gql::syntax {

/// From text to abstract syntax, in time linear in the text. Any number of threads may parse at
/// once.
///
/// The text is UTF-8 or UTF-16, with or without a byte-order mark. Throws support::SyntaxError for
/// one that is wrong or past a limit. If there is a `budget`, the work must fit it (LimitError).
/// `warnings` gets what the text alone shows, and keeps the text for those found later.
[[nodiscard]] ast::Script parse(std::string_view text, support::MemoryBudget* budget = nullptr,
                                const support::Cancellation& cancellation = {},
                                support::Warnings* warnings = nullptr);

/// Calls `visit` with each statement in turn, which lasts for that call.
///
/// Abstract syntax is some forty times the size of its text. So `parse` checks all of a long script
/// but keeps only the places of its later statements, and those are parsed again here.
void for_each_statement(const ast::Script& script, support::MemoryBudget& budget,
                        const support::Cancellation& cancellation,
                        const std::function<void(const ast::Query&, bool is_last)>& visit);

/// Whether the first words are those of GQL rather than of SPARQL. Takes the texts that `parse`
/// does.
[[nodiscard]] bool looks_like_gql(std::string_view text);

}  // namespace pathfinder::gql::syntax
