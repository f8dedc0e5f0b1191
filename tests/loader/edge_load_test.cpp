#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>
#include <random>
#include <set>

#include "loader/load.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/vocabulary.hpp"
#include "tests/w3c/isomorphism.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Store;

/// For each reified triple term, the amount of each of its reifiers; empty for one with none.
using Reifiers = std::map<std::string, std::multiset<std::string>>;

std::string triple_term(unsigned from, unsigned to) {
  return fmt::format("<<( <urn:pg:node/n{}> <urn:pg:pays> <urn:pg:node/n{}> )>>", from, to);
}

/// Random rows, of which a third have an amount. They are added to `rows`.
std::string random_edges(unsigned seed, Reifiers& rows) {
  constexpr unsigned kNodes = 60;
  std::mt19937 random(seed);
  std::string table = "source,target,type,amount\n";
  for (int i = 0; i < 1500; ++i) {
    const unsigned from = random() % kNodes;
    const unsigned to = random() % kNodes;
    const std::string amount = i % 3 == 0 ? std::to_string(random() % 1000) : "";
    table += fmt::format("n{},n{},pays,{}\n", from, to, amount);
    rows[triple_term(from, to)].insert(amount);
  }
  return table;
}

/// What a load of `rows` adds to `stored`, which came from the rows `earlier`.
void add_reifiers(const Reifiers& rows, const Reifiers& earlier, Reifiers& stored) {
  for (const auto& [triple, amounts] : rows) {
    if (amounts == std::multiset<std::string>{""} && !stored.contains(triple)) continue;
    if (earlier.contains(triple) && !stored.contains(triple)) stored[triple].insert("");
    stored[triple].insert(amounts.begin(), amounts.end());
  }
}

Reifiers reifiers_in(const Store& store) {
  const w3c::Rows quads = w3c::quads_of(*store.snapshot());
  std::map<std::string, std::string> amounts;
  for (const auto& quad : quads) {
    if (quad[1] == "<urn:pg:amount>") amounts[quad[0]] = quad[2].substr(1, quad[2].rfind('"') - 1);
  }
  Reifiers found;
  const std::string reifies = rdf_store::iri_text(rdf_store::vocabulary::kRdfReifies);
  for (const auto& quad : quads) {
    if (quad[1] == reifies) found[quad[2]].insert(amounts[quad[0]]);
  }
  return found;
}

/// A text that starts with `<` is Turtle, and any other a table.
LoadReport load_texts(Store& store, const std::vector<std::string>& texts,
                      const LoadOptions& options = {}) {
  std::vector<Document> documents;
  documents.reserve(texts.size());
  for (const std::string& text : texts) {
    documents.push_back(Document::in_memory(text, text.starts_with('<') ? "data.ttl" : "pays.csv"));
  }
  return load(store, documents, options);
}

TEST(EdgeLoad, EachRowIsOneEdgeAcrossFilesSegmentsAndLoads) {
  Reifiers first_rows;
  Reifiers later_rows;
  const std::vector first = {random_edges(1, first_rows), random_edges(2, first_rows)};
  const std::vector later = {random_edges(3, later_rows)};
  Reifiers expected;
  add_reifiers(first_rows, {}, expected);
  add_reifiers(later_rows, first_rows, expected);

  std::set<w3c::Rows> stores;
  for (const std::size_t memory : {support::kGibibyte, 16 * support::kKibibyte}) {
    Store store = Store::temporary();
    const LoadOptions options = {.graph = "urn:g", .memory = memory, .threads = 3};
    const LoadReport report = load_texts(store, first, options);
    EXPECT_EQ(report.statements, report.added);
    load_texts(store, later, options);
    rdf_store::check(*store.snapshot(), {});
    EXPECT_TRUE(reifiers_in(store) == expected) << memory;
    EXPECT_EQ(store.snapshot()->triple_term_count(), expected.size());
    stores.insert(w3c::quads_of(*store.snapshot()));
  }
  EXPECT_EQ(stores.size(), 1U) << "the labels of blank nodes depend on the memory";
}

TEST(EdgeLoad, OnlyAReifierInItsGraphGivesABareEdgeOne) {
  const std::string table = "source,target\nn1,n2\n";
  const std::string reified =
      fmt::format("<a:r> <{}> {} .", rdf_store::vocabulary::kRdfReifies, triple_term(1, 2));
  const std::string mentioned = fmt::format("<a:r> <a:doubts> {} .", triple_term(1, 2));
  for (const std::string& turtle : {reified, mentioned}) {
    const std::uint64_t quads = turtle == reified ? 3 : 2;
    Store together = Store::temporary();
    EXPECT_EQ(load_texts(together, {table, turtle}).added, quads);

    Store apart = Store::temporary();
    load_texts(apart, {turtle});
    EXPECT_EQ(load_texts(apart, {table}, {.graph = "urn:g"}).added, 1U);
    EXPECT_EQ(load_texts(apart, {table}).added, quads - 1);
  }
}

TEST(EdgeLoad, CountsTheNewEndsThatNoNodeFileLists) {
  std::string edges = "source,target\n";
  std::string nodes = "id\n";
  for (int i = 0; i < 900; ++i) {
    edges += fmt::format("n{},n{}\n", i, i * 7 % 900);
    if (i % 3 != 0) nodes += fmt::format("n{}\n", i);
  }
  for (const std::size_t memory : {support::kGibibyte, 8 * support::kKibibyte}) {
    for (const std::vector<std::string>& files : {std::vector{edges, nodes}, {nodes, edges}}) {
      Store store = Store::temporary();
      load_texts(store, {"<urn:pg:node/n0> <a:p> <urn:pg:node/n3> ."});
      EXPECT_EQ(load_texts(store, files, {.memory = memory}).unlisted_nodes, 298U);
    }
  }
}

}  // namespace
}  // namespace pathfinder::loader
