#pragma once

#include <string_view>

#include "query/algebra/query.hpp"
#include "query/algebra/update.hpp"
#include "sparql/query_names.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

/// From text to algebra, in time linear in the text. Any number of threads may parse at once.
///
/// The text is UTF-8 or UTF-16, with or without a byte-order mark. Relative IRIs are resolved
/// against `base_iri` unless the text has a BASE. With neither, they stay as they are in a query
/// and are an error in an update.
///
/// Both functions throw support::SyntaxError for a text that is wrong or is past one of the limits
/// in limits.hpp. If there is a `budget`, the work and its result must fit it (LimitError), though
/// nothing stays charged afterwards. A large text takes seconds, so they obey `cancellation` too.
///
/// `warnings` gets what the text alone shows, and keeps the text for those found when it runs.
///
/// A prefix that the text does not declare is `path:`, or else one of `stored`, or else an
/// UnknownPrefix error.
namespace pathfinder::sparql::syntax {

[[nodiscard]] algebra::Query parse_query(std::string_view text, std::string_view base_iri = {},
                                         support::MemoryBudget* budget = nullptr,
                                         const support::Cancellation& cancellation = {},
                                         support::Warnings* warnings = nullptr,
                                         const rdf_store::PrefixMap* stored = nullptr);

[[nodiscard]] algebra::Update parse_update(std::string_view text, std::string_view base_iri = {},
                                           support::MemoryBudget* budget = nullptr,
                                           const support::Cancellation& cancellation = {},
                                           support::Warnings* warnings = nullptr,
                                           const rdf_store::PrefixMap* stored = nullptr);

}  // namespace pathfinder::sparql::syntax
