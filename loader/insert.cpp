#include "loader/insert.hpp"

#include <absl/container/flat_hash_map.h>

#include <functional>
#include <string>

#include "loader/prefix_collector.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/transaction.hpp"

namespace pathfinder::loader {

void insert_document(const Document& document, std::string_view graph,
                     rdf_store::Transaction& transaction, const support::Cancellation& cancellation,
                     support::MemoryBudget* budget) {
  absl::flat_hash_map<std::string, rdf_store::TermId> blank_nodes;
  const std::function<rdf_store::TermId(std::string_view)> id_of = [&](std::string_view text) {
    if (text.empty()) return rdf_store::kDefaultGraph;
    if (rdf_store::is_triple_text(text)) {  // the reader has bounded its depth
      const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
      return transaction.intern_triple({id_of(subject), id_of(predicate), id_of(object)});
    }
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
  const auto stored = transaction.prefixes();
  PrefixCollector prefixes(*stored);
  read_statements(prefixes.watch(document), insert, cancellation, budget);
  if (prefixes.found_new()) transaction.set_prefixes(prefixes.all());
}

}  // namespace pathfinder::loader
