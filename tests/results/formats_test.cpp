#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <future>
#include <random>
#include <thread>

#include "rdf_store/vocabulary.hpp"
#include "results/write_answer.hpp"
#include "support/error.hpp"
#include "tests/results/fixture.hpp"

namespace pathfinder::results {
namespace {

using enum Format;
using testing::HasSubstr;
using Ids = std::vector<TermId>;

/// Takes each batch, as rows end to end, from a function.
class ScriptedAnswer final : public Answer {
 public:
  ScriptedAnswer(QueryTerms& terms, Kind kind, const std::vector<std::string>& names,
                 std::function<Ids()> script, const support::Cancellation& cancellation)
      : terms_(terms),
        kind_(kind),
        script_(std::move(script)),
        cancellation_(cancellation),
        table_(names.size()) {
    for (const std::string& name : names) {
      columns_.push_back({name, static_cast<query::Variable>(columns_.size())});
    }
  }

  [[nodiscard]] Kind kind() const override { return kind_; }
  [[nodiscard]] const std::vector<Column>& columns() const override { return columns_; }
  [[nodiscard]] const query::Prefixes& prefixes() const override { return prefixes_; }
  QueryTerms& terms() override { return terms_; }
  [[nodiscard]] const support::Cancellation& cancellation() const override { return cancellation_; }

  Batch next() override {
    if (waiting_.empty()) waiting_ = script_();
    const std::size_t rows = std::min(waiting_.size() / columns_.size(), query::kMostBatchRows);
    const auto end = waiting_.begin() + static_cast<std::ptrdiff_t>(rows * columns_.size());
    const Ids cells(waiting_.begin(), end);
    waiting_.erase(waiting_.begin(), end);
    ids_.resize(cells.size());
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      table_.set(columns_[c].variable, ids_.data() + c * rows);
      for (std::size_t r = 0; r < rows; ++r) ids_[c * rows + r] = cells[r * columns_.size() + c];
    }
    return table_.batch(rows);
  }

 private:
  QueryTerms& terms_;
  Kind kind_;
  std::function<Ids()> script_;
  const support::Cancellation& cancellation_;
  std::vector<Column> columns_;
  query::Prefixes prefixes_{.declared = {{"", "stale:"}, {"", "x:"}, {"deep", "x:deep/"}}};
  Ids waiting_;  ///< what the function gave beyond the size of a batch
  Ids ids_;
  query::ColumnTable table_;
};

class Formats : public WithTerms {
 protected:
  std::string run(Format format, const std::vector<std::string>& names, std::function<Ids()> script,
                  Answer::Kind kind = Answer::Kind::kSolutions) {
    ScriptedAnswer answer(terms_, kind, names, std::move(script), cancellation_);
    sent_.clear();
    write_answer(answer, format, output_, budget_, threads_);
    output_.flush();
    return sent_;
  }

  std::string write(Format format, const std::vector<std::string>& names, Ids ids,
                    Answer::Kind kind = Answer::Kind::kSolutions) {
    return run(
        format, names, [&] { return std::exchange(ids, {}); }, kind);
  }

  TermId id(std::string_view text) { return terms_.intern(text); }
  TermId typed(const char* lexical, const char* xsd_name) {
    const std::string datatype = std::string(rdf_store::vocabulary::kXsd) + xsd_name;
    return terms_.intern(rdf_store::Term::literal(lexical, datatype));
  }

  /// Each kind of value, and each character that some format must escape.
  std::string write_sample(Format format) {
    return write(format, {"v", "p"},
                 {id("<x:a>"), found_path({"<x:b>", "^<x:p>", "<x:a>", "<x:p>", R"("q\"")"}),  //
                  id("\"<\\\"a\\\",\t\\\\&\\r\\n\"@en"), kNoTerm,                              //
                  kNoTerm, found_path({"<x:a>"}),                                              //
                  typed("-7", "integer"), id("_:first")});
  }

  Threads threads_ = Threads::kTwo;
  const support::Cancellation cancellation_{std::chrono::seconds(60)};
  std::string sent_;
  support::Output output_{[this](std::string_view bytes) { sent_ += bytes; }};
};

TEST_F(Formats, Json) {
  const std::string label(terms_.text(id("_:first")).substr(2));
  EXPECT_EQ(write_sample(kJson), R"({"head":{"vars":["v","p"]},"results":{"bindings":[
{"v":{"type":"uri","value":"x:a"},"p":{"type":"literal","datatype":"urn:pathfinder:path",)"
                                 R"("value":"<x:b> ^<x:p> <x:a> <x:p> \"q\\\"\""}},
{"v":{"type":"literal","xml:lang":"en","value":"<\"a\",\t\\&\r\n"}},
{"p":{"type":"literal","datatype":"urn:pathfinder:path","value":"<x:a>"}},
{"v":{"type":"literal","datatype":"http://www.w3.org/2001/XMLSchema#integer","value":"-7"},)"
                                 R"("p":{"type":"bnode","value":")" +
                                     label + "\"}}\n]}}\n");
  EXPECT_THAT(write(kJson, {"v"}, {id(std::string("\"\x1F") + '\0' + '"')}),
              HasSubstr(R"("value":"\u001f\u0000")"));
}

TEST_F(Formats, JsonPathsTakesPathsApart) {
  EXPECT_THAT(write_sample(kJsonPaths),
              HasSubstr(R"("p":{"type":"path","value":[{"node":{"type":"uri","value":"x:b"}},)"
                        R"({"edge":{"type":"uri","value":"x:p"},"inverse":true},)"
                        R"({"node":{"type":"uri","value":"x:a"}},)"
                        R"({"edge":{"type":"uri","value":"x:p"},"inverse":false},)"
                        R"({"node":{"type":"literal","value":"q\""}}]})"));
  EXPECT_THAT(
      write(kJsonPaths, {"p"}, {id("\"ill formed\"^^<urn:pathfinder:path>")}),
      HasSubstr(R"("type":"literal","datatype":"urn:pathfinder:path","value":"ill formed")"));
}

TEST_F(Formats, Xml) {
  const std::string xml = write_sample(kXml);
  EXPECT_THAT(
      xml,
      HasSubstr(
          R"(<head><variable name="v"/><variable name="p"/></head>
<results>
<result><binding name="v"><uri>x:a</uri></binding><binding name="p">)"
          R"(<literal datatype="urn:pathfinder:path">&lt;x:b&gt; ^&lt;x:p&gt; &lt;x:a&gt; &lt;x:p&gt; "q\"")"
          "</literal></binding></result>\n"
          "<result><binding name=\"v\"><literal "
          "xml:lang=\"en\">&lt;\"a\",\t\\&amp;&#13;\n</literal>"));
  EXPECT_THAT(xml, testing::EndsWith("</bnode></binding></result>\n</results>\n</sparql>\n"));
}

TEST_F(Formats, XmlRefusesWhatItCannotHold) {
  for (const TermId value : {id("\"\x01\""), id("\"\uFFFF\""), found_path({"\"\x1B\""})}) {
    EXPECT_THROW(write(kXml, {"v"}, {value}), support::InputError);
  }
}

TEST_F(Formats, Tsv) {
  const std::string label(terms_.text(id("_:first")));
  EXPECT_EQ(write_sample(kTsv),
            "?v\t?p\n<x:a>\t"
            R"("<x:b> ^<x:p> <x:a> <x:p> \"q\\\"\""^^<urn:pathfinder:path>)"
            "\n"
            R"("<\"a\",\t\\&\r\n"@en)"
            "\t\n"
            "\t\"<x:a>\"^^<urn:pathfinder:path>\n-7\t" +
                label + "\n");
}

TEST_F(Formats, TsvDropsADatatypeOnlyWhereTurtleRestoresIt) {
  for (const auto& [lexical, type] :
       {std::pair{"+01", "integer"}, {".5", "decimal"}, {"1.E-6", "double"}, {"true", "boolean"}}) {
    EXPECT_EQ(write(kTsv, {"v"}, {typed(lexical, type)}), std::string("?v\n") + lexical + "\n");
  }
  for (const auto& [lexical, type] : {std::pair{"1", "decimal"},
                                      {"1.", "decimal"},
                                      {"1.5", "double"},
                                      {"1e", "double"},
                                      {"", "integer"},
                                      {"1", "int"},
                                      {"1", "boolean"}}) {
    EXPECT_THAT(write(kTsv, {"v"}, {typed(lexical, type)}), HasSubstr("\"^^<")) << lexical;
  }
}

TEST_F(Formats, Csv) {
  const std::string label(terms_.text(id("_:first")));
  EXPECT_EQ(write_sample(kCsv),
            "v,p\r\n"
            R"(x:a,"<x:b> ^<x:p> <x:a> <x:p> ""q\""""")"
            "\r\n"
            "\"<\"\"a\"\",\t\\&\r\n\",\r\n"
            ",<x:a>\r\n-7," +
                label + "\r\n");
}

TEST_F(Formats, CsvSafeKeepsFormulasFromRunningAndNumbersAsNumbers) {
  const Ids values{id("\"=1+1\""),
                   id("\" @x\""),
                   id("\"+44\""),
                   id("\"＝1\""),
                   id("\"a;=1\""),
                   typed("-1+1", "integer"),
                   typed("-1.5", "decimal"),
                   id("\"a=b\"")};
  EXPECT_EQ(write(kCsvSafe, {"v"}, values),
            "v\r\n'=1+1\r\n' @x\r\n'+44\r\n'＝1\r\n\"a;=1\"\r\n'-1+1\r\n-1.5\r\na=b\r\n");
  EXPECT_EQ(write(kCsv, {"v"}, {values[0]}), "v\r\n=1+1\r\n");
}

TEST_F(Formats, TableUsesPrefixesAndDrawsPaths) {
  EXPECT_EQ(write(kTable, {"v", "path"},
                  {id("<x:deep/a>"), found_path({"<x:a>", "<x:p>", "<x:b>", "^<y:q>", "<x:c/d>"}),
                   typed("1", "int"), kNoTerm,                     //
                   id("\"日本e\u0301\""), typed("42", "integer"),  //
                   kNoTerm, id("\"\x1B[2J\u202E\\n\"")}),
            "?v            ?path\n"
            "------------  ----------------------------\n"
            "deep:a        :a -:p-> :b <-<y:q>- <x:c/d>\n"
            "\"1\"^^xsd:int\n"
            "\"日本e\u0301\"       42\n"
            "              \"\\u001B[2J\\u202E\\n\"\n");
}

TEST_F(Formats, ParallelEdgesAreShownApart) {
  const auto written = [&](Format format) {
    return write(
        format, {"p"},
        {found_path({"<x:a>", "<x:p>~<x:r>", "<x:b>"}),
         found_path({"<x:a>", "<x:p>~<x:s>", "<x:b>"}), found_path({"<x:a>", "<x:p>", "<x:b>"}),
         found_path({"<x:b>", "^<x:p>~<x:r>", "<x:a>"})});
  };
  EXPECT_THAT(
      written(kTable),
      testing::EndsWith(":a -:p ~:r-> :b\n:a -:p ~:s-> :b\n:a -:p-> :b\n:b <-:p ~:r- :a\n"));
  EXPECT_THAT(written(kCsv), HasSubstr("<x:a> <x:p> <x:b>\r\n<x:b> ^<x:p> ~<x:r> <x:a>\r\n"));
  EXPECT_THAT(written(kJsonPaths),
              HasSubstr(R"({"edge":{"type":"uri","value":"x:p"},)"
                        R"("reifier":{"type":"uri","value":"x:r"},"inverse":true})"));
  EXPECT_THAT(written(kDot), testing::EndsWith(R"(n2 [label=":b"];
  n1 -> n2 [label=":p ~:r"];
  n1 -> n2 [label=":p ~:s"];
  n1 -> n2 [label=":p"];
}
)"));
}

TEST_F(Formats, DotDrawsEachNodeAndTripleOnce) {
  EXPECT_EQ(
      write(kDot, {"v", "p"},
            {id("<x:other>"), found_path({"<x:a>", "<x:p>", "<x:b>"}),  //
             kNoTerm, found_path({"<x:b>", "^<x:p>", "<x:a>", "<x:p>", R"("\"]; \\N &lt;")"})}),
      R"(digraph {
  rankdir=LR;
  node [shape=box, style=rounded];
  n1 [label=":a"];
  n2 [label=":b"];
  n1 -> n2 [label=":p"];
  n3 [label="\"\\\"]; \\\\N &amp;lt;\""];
  n1 -> n3 [label=":p"];
}
)");
}

TEST_F(Formats, AGraphIsWrittenAsTriples) {
  const Ids triple{id("<x:a>"), id("<x:p>"), found_path({"<x:b>"})};
  EXPECT_EQ(write(kNTriples, {"s", "p", "o"}, triple, Answer::Kind::kGraph),
            "<x:a> <x:p> \"<x:b>\"^^<urn:pathfinder:path> .\n");
  EXPECT_THROW(write(kCsv, {"s", "p", "o"}, triple, Answer::Kind::kGraph), support::UsageError);
}

TEST_F(Formats, AskIsTrueIfThereIsARow) {
  constexpr auto kAsk = Answer::Kind::kBoolean;
  EXPECT_EQ(write(kJson, {"v"}, {kNoTerm}, kAsk), "{\"head\":{},\"boolean\":true}\n");
  EXPECT_THAT(write(kXml, {"v"}, {}, kAsk), HasSubstr("<head/>\n<boolean>false</boolean>"));
  EXPECT_EQ(write(kTable, {"v"}, {}, kAsk), "false\n");
}

TEST_F(Formats, EachIsFoundByItsName) {
  for (const auto kind : {Answer::Kind::kSolutions, Answer::Kind::kGraph}) {
    for (const Format format : formats_for(kind)) EXPECT_EQ(format_named(name_of(format)), format);
  }
  EXPECT_EQ(format_named("CSV"), kCsv);
  EXPECT_EQ(format_named("turtle"), kTurtle);
  EXPECT_EQ(format_named("yaml"), std::nullopt);
  EXPECT_EQ(format_for("dot", Answer::Kind::kGraph), kDot);
  for (const char* name : {"yaml", "csv"}) {
    EXPECT_THAT([&] { return format_for(name, Answer::Kind::kGraph); },
                testing::ThrowsMessage<support::UsageError>(HasSubstr("use one of ttl, nt")));
  }
}

TEST_F(Formats, AnEarlyErrorLeavesTheOutputUntouched) {
  EXPECT_THROW(run(kJson, {"v"}, []() -> Ids { throw support::Cancelled(); }), support::Cancelled);
  output_.flush();
  EXPECT_EQ(sent_, "");
}

TEST_F(Formats, RowsOfASlowQueryAreSentBeforeTheNextAreFound) {
  for (const Format format : {kTsv, kTable}) {
    std::string sent_by_then;
    int pulls = 0;
    run(format, {"v"}, [&] {
      if (++pulls == 1) return Ids{id("\"first\"")};
      while (sent_.empty()) cancellation_.check();
      sent_by_then = sent_;
      return Ids{};
    });
    EXPECT_THAT(sent_by_then, HasSubstr("\"first\"\n"));
  }
}

// A found path reuses the text of the one above it, and a path literal is spelled afresh.
TEST_F(Formats, APathIsWrittenTheSameWhateverCameBeforeIt) {
  const std::vector<std::string> nodes{"<x:a>",     "<x:b>", "<x:longer>",
                                       R"("q\",")", "_:n",   R"(<<( <x:a> <x:p> "q\"," )>>)"};
  const std::vector<std::string> predicates{"<x:p>",       "^<x:p>",    "<x:other>",
                                            "<x:p>~<x:r>", "<x:p>~_:r", "^<x:p>~<x:r>"};

  const auto write_random_rows = [&](Format format, bool as_literals) {
    std::mt19937 random(1);
    std::vector<std::string> path{nodes[0]};
    const auto next_value = [&] {
      if (random() % 8 == 0) return random() % 2 == 0 ? kNoTerm : id(nodes[random() % 2]);
      const auto node = path.begin() + random() % (path.size() / 2 + 1) * 2;
      if (random() % 2 == 0) {
        path.insert(node,
                    {nodes[random() % nodes.size()], predicates[random() % predicates.size()]});
      } else if (node + 1 != path.end()) {
        path.erase(node, node + 2);
      } else {
        *node = nodes[random() % nodes.size()];
      }
      const TermId found = found_path(path);
      return as_literals ? scratch_.add(terms_.text(found)) : found;
    };
    int batches = 0;
    return run(format, {"v", "w"}, [&] {
      scratch_.clear();
      Ids ids(++batches > 12 ? 0 : 2 * (1 + random() % 60));
      std::generate(ids.begin(), ids.end(), next_value);
      return ids;
    });
  };

  for (const Format format : {kJson, kJsonPaths, kXml, kCsv, kTsv}) {
    EXPECT_TRUE(write_random_rows(format, false) == write_random_rows(format, true))
        << name_of(format);
  }
}

TEST_F(Formats, ASecondThreadWritesWhatOneDoes) {
  const auto write_long_answer = [&](Format format, Threads threads) {
    threads_ = threads;
    std::mt19937 random(1);
    const auto next_value = [&] {
      const std::string text = '"' + std::to_string(random() % 50) + '"';
      const Ids choices{kNoTerm,
                        id("<x:a>"),
                        id("_:local"),
                        id(text),
                        scratch_.add(text + "@en"),
                        found_path({"<x:a>", "<x:p>", "<x:b>"}),
                        found_path({"<x:b>", "^<x:p>", text}),
                        scratch_.add_path(PathView(Ids{data_->blank, id("<x:p>"), id("<x:b>")}))};
      return choices[random() % choices.size()];
    };
    int batches = 0;
    return run(format, {"v", "w"}, [&] {
      scratch_.clear();
      Ids ids(++batches > 40 ? 0 : 2 * (1 + random() % 300));
      std::generate(ids.begin(), ids.end(), next_value);
      return ids;
    });
  };
  for (const Format format : formats_for(Answer::Kind::kSolutions)) {
    if (format == kTable) continue;  // its widths depend on when the rows came
    EXPECT_TRUE(write_long_answer(format, Threads::kOne) ==
                write_long_answer(format, Threads::kTwo))
        << name_of(format);
  }
}

TEST_F(Formats, AFailureOnEitherThreadEndsALongAnswer) {
  int batches = 0;
  const auto endless = [&] { return ++batches, Ids(1000, id("<x:a>")); };
  const auto failing = [&] { return batches < 20 ? endless() : throw support::InputError("bad"); };
  EXPECT_THROW(run(kTsv, {"v"}, failing), support::InputError);

  ScriptedAnswer answer(terms_, Answer::Kind::kSolutions, {"v"}, endless, cancellation_);
  support::Output closed([](std::string_view) { throw support::Cancelled(); });
  EXPECT_THROW(write_answer(answer, kTsv, closed, budget_), support::Cancelled);
}

TEST_F(Formats, ALongAnswerIsSentWhileTheQueryStalls) {
  std::promise<void> sent;
  support::Output output([&](std::string_view bytes) {
    if (bytes.ends_with("\"last\"\n")) sent.set_value();
  });
  int pulls = 0;
  ScriptedAnswer answer(
      terms_, Answer::Kind::kSolutions, {"v"},
      [&] {
        if (++pulls < 3) return Ids(3000, id(pulls == 1 ? "<x:a>" : "<x:b>"));
        if (pulls == 3) return Ids{id("\"last\"")};
        EXPECT_EQ(sent.get_future().wait_for(std::chrono::minutes(1)), std::future_status::ready);
        return Ids{};
      },
      cancellation_);
  EXPECT_EQ(write_answer(answer, kTsv, output, budget_), 6001);
}

TEST_F(Formats, ALongAnswerTakesNoMoreMemoryThanAShortOne) {
  threads_ = Threads::kOne;
  for (const Format format : {kJson, kTable}) {
    std::int64_t rows = 0;
    std::vector<std::size_t> used;
    run(format, {"p"}, [&] {
      used.push_back(budget_.used());
      scratch_.clear();
      Ids ids(used.size() > 20 ? 0 : 500);
      for (TermId& path : ids) {
        path = scratch_.add_path(
            PathView(Ids{id("<x:a>"), id("<x:p>"), rdf_store::integer_id(10'000 + ++rows)}));
      }
      return ids;
    });
    EXPECT_LE(used.back(), used[4]);
  }
}

}  // namespace
}  // namespace pathfinder::results
