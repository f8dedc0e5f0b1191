#pragma once

#include <string_view>

#include "loader/reader.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {
class Transaction;
}

namespace pathfinder::loader {

/// Adds the statements of `document` to `transaction`, with blank nodes that are new to the store.
/// Those of the document's default graph go to `graph`, the text of a term or empty for the
/// default graph; those of a named graph keep it. Its prefixes are stored as a load stores them.
///
/// Throws what `read_statements` throws; do not commit the transaction then.
void insert_document(const Document& document, std::string_view graph,
                     rdf_store::Transaction& transaction,
                     const support::Cancellation& cancellation = {},
                     support::MemoryBudget* budget = nullptr);

}  // namespace pathfinder::loader
