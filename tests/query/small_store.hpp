#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "loader/insert.hpp"
#include "query/execution.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/transaction.hpp"
#include "sparql/syntax/parser.hpp"

namespace pathfinder::query {

/// A temporary store for tests that write their data and queries as text, with the prefixes `:`,
/// `xsd:`, `fn:` and `math:`.
class SmallStore {
 public:
  /// A solution: a term for each column, abbreviated as in Turtle, or "UNDEF".
  using Solution = std::vector<std::string>;

  struct Run {
    Options options;
    std::optional<support::Cancellation::Seconds> time;
    std::size_t memory = support::MemoryBudget::kUnlimited;
  };

  explicit SmallStore(std::string_view trig = {}) { reset(trig); }

  /// Adds to the data.
  void add(std::string_view trig) { write(trig, false); }

  /// Replaces all data.
  void reset(std::string_view trig) { write(trig, true); }

  [[nodiscard]] std::vector<Solution> select(std::string_view query, const Run& run) const {
    support::MemoryBudget budget(run.memory);
    const support::Cancellation cancellation(run.time);
    Execution execution(
        store_.snapshot(),
        sparql::syntax::parse_query(std::string(kPrologue).append(query), kNamespace), run.options,
        cancellation, budget);
    return solutions_of(execution);
  }

  [[nodiscard]] std::shared_ptr<const rdf_store::Snapshot> snapshot() const {
    return store_.snapshot();
  }

  [[nodiscard]] static std::vector<Solution> solutions_of(Execution& execution) {
    std::vector<Solution> solutions;
    for (Batch batch = execution.next(); !batch.empty(); batch = execution.next()) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        Solution& solution = solutions.emplace_back();
        for (const query::Column& column : execution.columns()) {
          const TermId id = batch[i][column.variable];
          solution.push_back(id == kNoTerm ? "UNDEF" : abbreviated(execution.terms().text(id)));
        }
      }
    }
    return solutions;
  }

  [[nodiscard]] std::vector<Solution> select(std::string_view query) const {
    return select(query, Run());
  }

 private:
  static constexpr std::string_view kNamespace = "http://example.org/";
  static constexpr std::string_view kPrologue =
      "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "
      "PREFIX fn: <http://www.w3.org/2005/xpath-functions#> "
      "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#>\n";

  void write(std::string_view trig, bool replaces) {
    const std::string text = std::string(kPrologue).append(trig);
    loader::Document document = loader::Document::in_memory(text, "data.trig");
    support::MemoryBudget budget;
    const support::Cancellation cancellation;
    rdf_store::Transaction transaction(store_, budget, cancellation);
    if (replaces) {
      transaction.clear_graph(rdf_store::kDefaultGraph);
      for (const TermId graph : store_.snapshot()->named_graphs()) transaction.drop_graph(graph);
    }
    loader::insert_document(document, {}, transaction);
    transaction.commit();
  }

  static std::string abbreviated(std::string_view text) {
    constexpr std::string_view kXsd = "<http://www.w3.org/2001/XMLSchema#";
    const std::size_t start = text.rfind(kXsd);
    if (start == std::string_view::npos || !text.ends_with('>')) return std::string(text);
    const std::string_view name = text.substr(start + kXsd.size());
    const bool plain_integer =
        name == "integer>" && start > 0 && text[1] != '+' && (text[1] != '0' || text[2] == '"');
    if (plain_integer || (name == "boolean>" && start > 0 && text[2] != '"')) {
      return std::string(text.substr(1, start - 4));
    }
    return std::string(text.substr(0, start)).append("xsd:").append(name, 0, name.size() - 1);
  }

  rdf_store::Store store_ = rdf_store::Store::temporary();
};

}  // namespace pathfinder::query
