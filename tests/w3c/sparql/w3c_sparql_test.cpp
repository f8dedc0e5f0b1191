// The W3C suites for SPARQL 1.0, 1.1 and 1.2, one GoogleTest for each entry of their manifests.

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <memory>

#include "sparql/syntax/parser.hpp"
#include "support/error.hpp"
#include "tests/w3c/sparql/evaluation.hpp"
#include "tests/w3c/sparql/exceptions.hpp"
#include "tests/w3c/sparql/result_table.hpp"

namespace pathfinder::w3c {
namespace {

struct Entry {
  std::shared_ptr<const Graph> manifest;  ///< null without the suites
  std::string test;
  std::string name;  ///< "folder/test"

  friend void PrintTo(const Entry& entry, std::ostream* out) { *out << entry.name; }
};

/// The tests of the manifests that `index` includes.
std::vector<Entry> entries_of(const std::string& index) {
  if (!suites_folder()) return {{.name = "all"}};
  const Graph includes(*suites_folder() + "/sparql/" + index);
  std::vector<Entry> entries;
  for (const std::string& file : includes.list(includes.all_objects("mf:include").at(0))) {
    const auto manifest = std::make_shared<const Graph>(path_of(file));
    const std::string folder = local_name(file.substr(0, file.rfind('/')) + '>');
    for (const std::string& test : manifest->entries()) {
      entries.push_back({manifest, test, folder + '/' + local_name(test)});
    }
  }
  return entries;
}

std::string run_syntax_test(const std::string& file, bool is_valid) {
  const std::string text = read_file(path_of(file));
  try {
    if (path_of(file).ends_with(".ru")) {
      std::ignore = sparql::syntax::parse_update(text, value_of(file));
    } else {
      std::ignore = sparql::syntax::parse_query(text, value_of(file));
    }
    return is_valid ? "" : "accepted:\n" + text;
  } catch (const support::SyntaxError& error) {
    return is_valid ? error.what() : "";
  }
}

std::string run(const Entry& entry, Numbers numbers) {
  const Graph& manifest = *entry.manifest;
  const std::string type = local_name(manifest.object(entry.test, "rdf:type"));
  if (type.find("SyntaxTest") != std::string::npos) {
    return run_syntax_test(manifest.object(entry.test, "mf:action"), type.starts_with("Positive"));
  }
  if (type == "UpdateEvaluationTest") return run_update_test(manifest, entry.test);
  return run_query_test(manifest, entry.test, numbers);
}

class W3cSparql : public testing::TestWithParam<Entry> {};

TEST_P(W3cSparql, GivesTheExpectedOutcome) {
  const Entry& entry = GetParam();
  if (!entry.manifest) GTEST_SKIP() << kNoSuites;
  std::string failure = run(entry, Numbers::kAsSpelled);

  const auto* kept = std::ranges::find(kKeptMeanings, entry.name, &Exception::test);
  if (kept != std::end(kKeptMeanings)) {
    RecordProperty("exception", std::string(kept->reason));
    ASSERT_FALSE(failure.empty()) << "it passes, so take it out of exceptions.hpp";
    return;
  }
  const auto* exception = std::ranges::find(kExceptions, entry.name, &Exception::test);
  if (exception != std::end(kExceptions)) {
    ASSERT_FALSE(failure.empty()) << "it passes to the letter, so take it out of exceptions.hpp";
    RecordProperty("exception", std::string(exception->reason));
    failure = run(entry, Numbers::kByValue);
  }
  EXPECT_TRUE(failure.empty()) << failure;
}

std::string test_name(const testing::TestParamInfo<Entry>& info) {
  std::string name = info.param.name;
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

#define PATHFINDER_SUITE(name, index) \
  INSTANTIATE_TEST_SUITE_P(name, W3cSparql, testing::ValuesIn(entries_of(index)), test_name)

PATHFINDER_SUITE(Syntax10, "sparql10/manifest-syntax.ttl");
PATHFINDER_SUITE(Query10, "sparql10/manifest-evaluation.ttl");
PATHFINDER_SUITE(Query11, "sparql11/manifest-sparql11-query.ttl");
PATHFINDER_SUITE(Results11, "sparql11/manifest-sparql11-results.ttl");
PATHFINDER_SUITE(Federation11, "sparql11/manifest-sparql11-fed.ttl");
PATHFINDER_SUITE(Update11, "sparql11/manifest-sparql11-update.ttl");
PATHFINDER_SUITE(Sparql12, "sparql12/manifest.ttl");

}  // namespace
}  // namespace pathfinder::w3c
