#include "tests/w3c/sparql/evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <map>
#include <set>

#include "endpoint/server.hpp"
#include "loader/insert.hpp"
#include "query/execution.hpp"
#include "rdf_store/transaction.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/parser.hpp"
#include "sparql/update/update.hpp"
#include "tests/w3c/sparql/result_table.hpp"

namespace pathfinder::w3c {
namespace {

using query::algebra::Query;
using rdf_store::Store;
using results::Format;

/// Stands in for the endpoints that a test names, with servers on loopback. Only those are allowed,
/// so no test reaches the network.
class Federation {
 public:
  Federation(const Graph& manifest, const std::string& action);

  /// `text` with the IRIs of our servers for those of the test's endpoints.
  [[nodiscard]] std::string redirect(std::string text) const {
    for (const auto& [theirs, ours] : endpoints_) {
      for (std::size_t at = 0; (at = text.find(theirs, at)) != std::string::npos;) {
        text.replace(at, theirs.size(), ours);
      }
    }
    return text;
  }

  std::vector<std::string> urls;

 private:
  std::map<std::string, std::string> endpoints_;
  std::list<Store> stores_;
  std::list<endpoint::Server> servers_;
};

/// `file` and `graph` are the texts of IRIs.
void load(Store& store, const std::string& file, const std::string& graph,
          const Federation* federation = nullptr) {
  std::string text = read_file(path_of(file));
  if (federation != nullptr) text = federation->redirect(text);
  auto document = loader::Document::in_memory(text, path_of(file));
  document.base = value_of(file);
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  rdf_store::Transaction transaction(store, budget, cancellation);
  if (!graph.empty()) transaction.create_graph(transaction.intern(graph));
  loader::insert_document(document, graph, transaction);
  transaction.commit();
}

Federation::Federation(const Graph& manifest, const std::string& action) {
  // The last first, as an endpoint may call those that are listed after it.
  std::vector<std::string> services = manifest.objects(action, "qt:serviceData");
  std::ranges::reverse(services);
  for (const std::string& service : services) {
    Store& store = stores_.emplace_back(Store::temporary());
    load(store, manifest.object(service, "qt:data"), "");
    const endpoint::Settings settings{.port = 0, .evaluation = {.allow_remote = urls}};
    urls.push_back(servers_.emplace_back(store, settings).url() + "/sparql");
    endpoints_[manifest.object(service, "qt:endpoint")] = '<' + urls.back() + '>';
  }
}

Store store_for_query(const Graph& manifest, const std::string& action, const Query& query,
                      const Federation& federation) {
  Store store = Store::temporary();
  for (const auto& file : manifest.objects(action, "qt:data")) load(store, file, "", &federation);
  std::set<std::string> graphs;
  for (const auto& file : manifest.objects(action, "qt:graphData")) graphs.insert(file);
  if (query.dataset) {
    for (const auto& iri : query.dataset->default_graphs) graphs.insert('<' + iri + '>');
    for (const auto& iri : query.dataset->named_graphs) graphs.insert('<' + iri + '>');
  }
  for (const std::string& file : graphs) load(store, file, file);
  return store;
}

/// `state` is the action or the result of an update test.
Store store_for_update(const Graph& manifest, const std::string& state) {
  Store store = Store::temporary();
  for (const auto& file : manifest.objects(state, "ut:data")) load(store, file, "");
  for (const auto& graph : manifest.objects(state, "ut:graphData")) {
    const std::string name = value_of(manifest.object(graph, "rdfs:label"));
    load(store, manifest.object(graph, "ut:graph"), '<' + name + '>');
  }
  return store;
}

std::string difference(const Rows& expected, const Rows& found) {
  if (isomorphic(expected, found)) return "";
  return fmt::format("expected:\n{}\nfound:\n{}\n", to_string(expected), to_string(found));
}

void spell_by_value(std::string& cell) {
  for (const char* type : {"#decimal>", "#float>", "#double>"}) {
    if (!cell.starts_with('"') || !cell.ends_with(type)) continue;
    char* end = nullptr;
    const long double value = std::strtold(cell.c_str() + 1, &end);
    if (*end == '"') cell = fmt::format("\"{}{}", value, end);
  }
}

Rows numbered(Rows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].push_back(std::to_string(i));
  return rows;
}

struct Comparison {
  const Query& query;
  Numbers numbers;
  bool may_drop_duplicates;

  /// The columns whose order ORDER BY fixes: its keys if the result shows them, else all.
  [[nodiscard]] std::vector<std::string> ordered_columns(const ResultTable& table) const {
    std::vector<std::string> keys;
    for (const auto& [expression, descending] : query.select.order) {
      if (expression.kind != query::algebra::Expression::Kind::kVariable) return table.variables;
      keys.push_back(query.variables[index_of(expression.variable)]);
      if (std::ranges::count(table.variables, keys.back()) == 0) return table.variables;
    }
    return keys;
  }

  void normalise(ResultTable& table) const {
    if (may_drop_duplicates) {
      const std::set<Row> distinct(table.rows.begin(), table.rows.end());
      table.rows.assign(distinct.begin(), distinct.end());
    }
    if (numbers == Numbers::kAsSpelled) return;
    for (Row& row : table.rows) std::ranges::for_each(row, spell_by_value);
  }

  std::string operator()(ResultTable expected, ResultTable found) const {
    if (expected.boolean != found.boolean) return "ASK gave the other answer\n";
    if (!std::ranges::is_permutation(expected.variables, found.variables)) {
      return difference({expected.variables}, {found.variables});
    }
    normalise(expected);
    normalise(found);
    std::string as_bags = difference(expected.rows, found.select(expected.variables));
    const std::vector<std::string> keys = ordered_columns(expected);
    if (!as_bags.empty() || keys.empty()) return as_bags;
    return difference(numbered(expected.select(keys)), numbered(found.select(keys)));
  }
};

std::string compare_graph(const std::string& expected_path, query::Answer& answer) {
  Rows found = pull_result(answer).rows;
  for (Row& triple : found) triple.emplace_back();
  return difference(quads_of(loader::Document::file(expected_path)), found);
}

std::string written(query::Answer& answer, Format format, support::MemoryBudget& budget) {
  std::string text;
  support::Output output([&](std::string_view bytes) { text += bytes; });
  results::write_answer(answer, format, output, budget);
  output.flush();
  return text;
}

}  // namespace

std::string run_query_test(const Graph& manifest, const std::string& test, Numbers numbers) {
  const std::string action = manifest.object(test, "mf:action");
  const std::string file = manifest.object(action, "qt:query");
  const Federation federation(manifest, action);
  const Query query =
      sparql::syntax::parse_query(federation.redirect(read_file(path_of(file))), value_of(file));
  const Store store = store_for_query(manifest, action, query, federation);

  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  const std::map<std::string, query::Options> ways = {
      {"", {}},
      {"without the optimiser, ", {.optimise = false}},
      {"with two threads, ", {.as_if_large = true, .cores = std::make_shared<support::Cores>(2)}}};
  const auto run = [&](query::Options options) {
    options.allow_remote = federation.urls;
    return std::make_unique<query::Execution>(store.snapshot(), query, options, cancellation,
                                              budget);
  };
  const std::string path = path_of(manifest.object(test, "mf:result"));
  if (query.form == Query::Form::kConstruct) {
    for (const auto& [way, options] : ways) {
      const std::string failure = compare_graph(path, *run(options));
      if (!failure.empty()) return way + failure;
    }
    return "";
  }

  ResultTable expected = read_result(path);
  for (Row& row : expected.rows) {
    for (std::string& cell : row) cell = federation.redirect(cell);
  }
  const Comparison compare{query, numbers, !manifest.object(test, "mf:resultCardinality").empty()};
  const std::string extension = path.substr(path.rfind('.') + 1);
  if (extension != "csv") {
    for (const auto& [way, options] : ways) {
      const std::string failure = compare(expected, pull_result(*run(options)));
      if (!failure.empty()) return way + failure;
    }
  }
  const std::map<std::string, Format> formats = {
      {"srx", Format::kXml}, {"srj", Format::kJson}, {"tsv", Format::kTsv}, {"csv", Format::kCsv}};
  if (!formats.contains(extension)) return "";
  const std::string text = written(*run({}), formats.at(extension), budget);
  const std::string failure = compare(expected, parse_result(text, extension));
  return failure.empty() ? "" : fmt::format("written as {}, {}", extension, failure);
}

std::string run_update_test(const Graph& manifest, const std::string& test) {
  const std::string action = manifest.object(test, "mf:action");
  const std::string file = manifest.object(action, "ut:request");
  Store store = store_for_update(manifest, action);
  support::MemoryBudget budget;
  sparql::update::run_update(store,
                             sparql::syntax::parse_update(read_file(path_of(file)), value_of(file)),
                             {}, {}, budget);
  const Store expected = store_for_update(manifest, manifest.object(test, "mf:result"));
  return difference(quads_of(*expected.snapshot()), quads_of(*store.snapshot()));
}

}  // namespace pathfinder::w3c
