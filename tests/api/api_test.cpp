#include <gmock/gmock.h>

#include <fstream>
#include <functional>
#include <pathfinder/pathfinder.hpp>
#include <ranges>
#include <sstream>
#include <thread>

#include "support/temporary_folder.hpp"

namespace pathfinder {
namespace {

using testing::ElementsAre;

static_assert(std::ranges::input_range<Results>);

const std::string kPrefix = "PREFIX : <http://example.org/> ";
const std::string kEndless =
    kPrefix +
    "SELECT (COUNT(DISTINCT ?p) AS ?n) { :Joe SHORTEST 1000000000 ((!()|^!())+ AS ?p) ?x }";

Term iri(const std::string& name) { return {Term::Kind::kIri, "http://example.org/" + name}; }

Store people() {
  Store store = Store::temporary();
  store.load({"examples/people.ttl"});
  return store;
}

std::optional<Error::Kind> failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.kind();
  }
  return std::nullopt;
}

TEST(Api, TakesATripleTermApart) {
  Store store = Store::temporary();
  store.update(kPrefix + R"(INSERT DATA { :s :p <<( :a :b <<( :c :d "e \"f"@ar--rtl )>> )>> })");
  const Term outer = *(*store.query("SELECT ?o { ?s ?p ?o }").next())["o"];
  EXPECT_EQ(outer.kind, Term::Kind::kTriple);
  const auto [subject, predicate, inner] = outer.parts();
  EXPECT_EQ(subject, iri("a"));
  EXPECT_EQ(predicate, iri("b"));
  const Term text = inner.parts()[2];
  EXPECT_EQ(text.value, "e \"f");
  EXPECT_EQ(text.language_tag(), "ar");
  EXPECT_EQ(text.direction(), "rtl");
  EXPECT_EQ(subject.direction(), "");

  EXPECT_EQ(failure_of([&] { std::ignore = text.parts(); }), Error::Kind::kUsage);
  for (const char* value :
       {"", "<<( )>>", "<<(    )>>", "<<( <a> <b> )>>", R"(<<( <a> <b> "\" )>>)",
        R"(<<( <a> <b> "c"^ )>>)", "<<( <a> <b> c )>>"}) {
    const Term made_up{Term::Kind::kTriple, value};
    EXPECT_EQ(failure_of([&] { std::ignore = made_up.parts(); }), Error::Kind::kUsage) << value;
  }
}

TEST(Api, TakesANumberOfThreadsAndRefusesNone) {
  const support::TemporaryFolder folder;
  const std::string path = folder.path() / "store";
  EXPECT_EQ(failure_of([&] { Store::open(path, {.threads = 0}); }), Error::Kind::kUsage);
  EXPECT_FALSE(std::filesystem::exists(path));
  for (const std::size_t threads : {1, 3}) {
    Store store = Store::open(path, {.threads = threads});
    store.load({"examples/people.ttl"});
    EXPECT_TRUE(store.query(kPrefix + "ASK { :Joe :follows+ :Lily }").next());
  }
}

TEST(Api, QueriesAndUpdatesUseThePrefixesOfLoadedFiles) {
  Store store = people();
  store.update("INSERT DATA { :Joe :follows :Anne }");
  EXPECT_TRUE(store.query("ASK { :Joe :follows <http://example.org/Anne> }").next());
}

TEST(Api, LoadsTablesByTheirNames) {
  Store store = Store::temporary();
  store.load({"examples/payments/payments.csv"}, {.base_iri = "http://e/"});
  EXPECT_TRUE(
      store.query("ASK { node:acme :payments node:bolt . <http://e/edge/t1> :fee 4.50 }").next());
}

TEST(Api, TellsOfWarnings) {
  std::vector<Warning> warnings;
  const RequestOptions options{
      .on_warning = [&](const Warning& each) { warnings.push_back(each); }};
  Store store = people();
  EXPECT_TRUE(store.query(kPrefix + "ASK { :Joe :follows ?x }", options).next());
  EXPECT_THAT(warnings, testing::IsEmpty());

  EXPECT_FALSE(store.query(kPrefix + "SELECT * {\n  :Joe :folows ?x }", options).next());
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_EQ(std::pair(warnings[0].line, warnings[0].column), std::pair(2UL, 8UL));
  EXPECT_THAT(warnings[0].message, testing::HasSubstr("did you mean :follows?"));

  store.update(kPrefix + "DELETE WHERE { :Joee :follows ?x }", options);
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_THAT(warnings[1].message, testing::HasSubstr("did you mean :Joe?"));
}

TEST(Api, NamesTheEdgeOfEachStep) {
  Results results = people().query(
      "SELECT * { VALUES (?p ?none ?bad) { ('<x:a> <x:p> ~<x:r> <x:b> ^<x:q> <x:c>'^^path:path 1 "
      "'\"a\" <x:p> <x:b>'^^path:path) } }");
  const Solution solution = results.next().value();
  EXPECT_THAT(solution.edges("p"),
              ElementsAre(testing::Field(&Term::value, "x:r"),
                          testing::Field(&Term::value, "<<( <x:c> <x:q> <x:b> )>>")));
  EXPECT_EQ(solution.path("p")->steps.size(), 2);
  EXPECT_TRUE(solution.edges("none").empty());
  EXPECT_EQ(failure_of([&] { (void)solution.edges("bad"); }), Error::Kind::kInput);
}

TEST(Api, GivesTheStepsOfAPathInWalkingOrder) {
  Results results =
      people().query(kPrefix + "SELECT * { :Jane ANY (:works/^:works/:lives AS ?p) ?x }");
  EXPECT_THAT(results.variables(), ElementsAre("p", "x"));
  const Solution solution = results.next().value();
  EXPECT_EQ(solution["x"], iri("Rome"));
  EXPECT_EQ(solution["p"]->datatype, "urn:pathfinder:path");
  EXPECT_EQ(solution.path("p"), (Path{iri("Jane"),
                                      {{iri("Jane"), iri("works"), iri("ENS"), false},
                                       {iri("ENS"), iri("works"), iri("Anne"), true},
                                       {iri("Anne"), iri("lives"), iri("Rome"), false}}}));
  EXPECT_EQ(solution.path("x"), std::nullopt);
  EXPECT_EQ(failure_of([&] { (void)solution["y"]; }), Error::Kind::kUsage);
  EXPECT_FALSE(results.next());
}

TEST(Api, ResultsKeepTheirSnapshotAndAStoreKeepsItsData) {
  const support::TemporaryFolder folder;
  const std::string db = folder.path() / "db";
  {
    Store store = Store::open(db);
    store.update(kPrefix + "INSERT DATA { :a :p 'chat'@fr }");
    Results before = store.query("SELECT ?o ?none { ?s ?p ?o }");
    store.update(kPrefix + "DELETE WHERE { ?s ?p ?o } ; INSERT DATA { :a :p 1, 2 }");
    const Solution solution = before.next().value();
    EXPECT_EQ(solution["o"], (Term{Term::Kind::kLiteral, "chat", "", "fr"}));
    EXPECT_EQ(solution["none"], std::nullopt);
  }
  Store reader = Store::open(db, {.read_only = true});
  std::ostringstream csv;
  reader.query("SELECT ?o { ?s ?p ?o } ORDER BY ?o").write(csv, "csv");
  EXPECT_EQ(csv.str(), "o\r\n1\r\n2\r\n");
  EXPECT_NE(failure_of([&] { reader.update("CLEAR ALL"); }), std::nullopt);
}

TEST(Api, ASolutionOutlivesItsResultsAndItsStore) {
  const auto solution = people().query(kPrefix + "SELECT ?x { :Jane :works ?x }").next();
  EXPECT_EQ(solution.value()["x"], iri("ENS"));
}

TEST(Api, AnEarlierSolutionNeverShowsTheValuesOfALaterOne) {
  Results results = people().query(kPrefix + "SELECT ?x { ?x :works :ENS } ORDER BY ?x");
  const Solution first = results.next().value();
  const Solution second = results.next().value();
  EXPECT_EQ(failure_of([&] { (void)first["x"]; }), Error::Kind::kUsage);
  EXPECT_EQ(second["x"], iri("Jane"));
  EXPECT_FALSE(results.next());
  EXPECT_EQ(failure_of([&] { (void)second.path("x"); }), Error::Kind::kUsage);
}

TEST(Api, AShortAnswerThatCannotBeWrittenIsAnError) {
  for (const auto thrown : {std::ios::goodbit, std::ios::badbit}) {
    std::ofstream full("/dev/full");
    full.exceptions(thrown);
    EXPECT_EQ(failure_of([&] { people().query("ASK {}").write(full, "json"); }),
              Error::Kind::kStorage);
  }
}

TEST(Api, EachFailureHasItsKind) {
  Store store = people();
  const auto run = [&](const std::string& query, const RequestOptions& options = {}) {
    return failure_of([&] { store.query(query, options).next(); });
  };
  EXPECT_EQ(run("SELECT"), Error::Kind::kInput);
  EXPECT_EQ(run("ASK {}", {.base_iri = "http://example.org/a b/"}), Error::Kind::kUsage);
  EXPECT_EQ(run("ASK {}", {.allow_remote = {"example.org"}}), Error::Kind::kUsage);
  EXPECT_EQ(run("ASK { SERVICE <http://127.0.0.1:9/> {} }"), Error::Kind::kPermission);
  EXPECT_EQ(run(kEndless, {.timeout = std::chrono::milliseconds(10)}), Error::Kind::kTimeLimit);
  EXPECT_EQ(run(kEndless, {.memory = 4'000'000}), Error::Kind::kMemoryLimit);
  EXPECT_EQ(failure_of([&] { store.load({"examples/people.ttl"}, {.format = "pdf"}); }),
            Error::Kind::kUsage);
  EXPECT_EQ(failure_of([] { Store::open("examples/no-store", {.read_only = true}); }),
            Error::Kind::kStorage);
}

TEST(Api, AnotherThreadCancelsAQuery) {
  std::stop_source source;
  Results results = people().query(kEndless, {.stop = source.get_token()});
  const std::jthread canceller([&] { source.request_stop(); });
  EXPECT_EQ(failure_of([&] { results.next(); }), Error::Kind::kCancelled);
  EXPECT_FALSE(results.next());
}

}  // namespace
}  // namespace pathfinder
