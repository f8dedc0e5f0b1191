#include "loader/insert.hpp"

#include <absl/container/flat_hash_map.h>

#include <string>

#include "rdf_store/transaction.hpp"

namespace pathfinder::loader {

void insert_document(const Document& document, std::string_view graph,
                     rdf_store::Transaction& transaction, const support::Cancellation& cancellation,
                     support::MemoryBudget* budget) {
  absl::flat_hash_map<std::string, rdf_store::TermId> blank_nodes;
  const auto id_of = [&](std::string_view text) {
    if (text.empty()) return rdf_store::kDefaultGraph;
    if (!text.starts_with("_:")) return transaction.intern(text);
    rdf_store::TermId& id = blank_nodes[std::string(text)];
    if (id == rdf_store::kNoTerm) id = transaction.new_blank_node();
    return id;
  };
  const auto insert = [&](const Statement& statement) {
    transaction.insert({id_of(statement.subject), id_of(statement.predicate),
                        id_of(statement.object),
                        id_of(statement.graph.empty() ? graph : statement.graph)});
  };
  read_statements(document, insert, cancellation, budget);
}

}  // namespace pathfinder::loader
