#include <fmt/core.h>
#include <gmock/gmock.h>
#include <serd/serd.h>

#include <map>
#include <set>

#include "rdf_store/term.hpp"
#include "support/c_library.hpp"
#include "tests/loader/reading.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Term;
using testing::HasSubstr;
using w3c::Rows;

/// TriG as Serd alone reads it.
class SerdOracle {
 public:
  explicit SerdOracle(const std::string& text) {
    const support::CHandle<SerdReader, serd_reader_free> reader(
        serd_reader_new(SERD_TRIG, this, nullptr, on_base, on_prefix, on_statement, nullptr));
    serd_reader_set_strict(reader.get(), true);
    EXPECT_EQ(serd_reader_read_string(reader.get(), support::to_c(text)), SERD_SUCCESS) << text;
  }

  [[nodiscard]] Rows quads() const { return {quads_.begin(), quads_.end()}; }

 private:
  static SerdOracle& self(void* handle) { return *static_cast<SerdOracle*>(handle); }

  static SerdStatus on_base(void* handle, const SerdNode* iri) {
    return serd_env_set_base_uri(self(handle).names_.get(), iri);
  }

  static SerdStatus on_prefix(void* handle, const SerdNode* name, const SerdNode* iri) {
    return serd_env_set_prefix(self(handle).names_.get(), name, iri);
  }

  static SerdStatus on_statement(void* handle, SerdStatementFlags, const SerdNode* graph,
                                 const SerdNode* subject, const SerdNode* predicate,
                                 const SerdNode* object, const SerdNode* datatype,
                                 const SerdNode* language) {
    SerdOracle& oracle = self(handle);
    Term last = oracle.term_of(*object);
    if (datatype != nullptr) last = Term::literal(last.value, oracle.term_of(*datatype).value);
    if (language != nullptr) last.language = oracle.term_of(*language).value;
    oracle.quads_.insert({to_text(oracle.term_of(*subject)), to_text(oracle.term_of(*predicate)),
                          to_text(last), graph != nullptr ? to_text(oracle.term_of(*graph)) : ""});
    return SERD_SUCCESS;
  }

  [[nodiscard]] Term term_of(const SerdNode& node) const {
    const std::string text(support::from_c(node.buf, node.n_bytes));
    if (node.type == SERD_BLANK) return Term::blank(text);
    if (node.type == SERD_LITERAL) return Term::literal(text);
    SerdNode expanded = serd_env_expand_node(names_.get(), &node);
    Term iri = Term::iri(std::string(support::from_c(expanded.buf, expanded.n_bytes)));
    serd_node_free(&expanded);
    return iri;
  }

  support::CHandle<SerdEnv, serd_env_free> names_{serd_env_new(nullptr)};
  std::set<w3c::Row> quads_;
};

/// Random TriG 1.1, without the forms that Serd misreads (reader_test.cpp has those).
class Generator {
 public:
  std::string document() {
    return expand("@base <http://b/d/>. PREFIX : <a:> prefix é.x: <r/> $D$D$D$D", 0);
  }

 private:
  /// `$` and a letter is a rule. Its first choice leads to no deeper brackets.
  const std::map<char, std::vector<std::string>> rules_ = {
      {'D', {"$T$W.$W", "$T $W.$W", "$G$W{$W$T .$W$T$W}$W", "GRAPH $G{$T .}", "{}", "$X$W"}},
      {'X', {"@prefix$W:$W<http://c/#>$W.", "BASE$W<http://e/f/>", "PREFIX é.x:<s#>"}},
      {'G', {"$I", "_:g", "[$W]"}},
      {'T', {"$R $P", "[$W$P]", "[$P]$P", "($W$O $O)$P"}},
      {'P', {"$V $O ", "$V $O$W,$W$O ", "$V $O$W;$W$P", "$V $O;;$W"}},
      {'V', {"a", "$I"}},
      {'O', {"$R", "$L", "$L", "$N", "[$W$P]", "($W)", "($O $O $O$W)"}},
      {'R', {"$I", "$I", "_:x", "_:1.é-", "[]"}},
      {'I', {":", ":a", ":1.b:c", "é.x:\\~%2F\\.é", "<>", "<../g#h>", "<a:\\u00E9\\U0001F600é>"}},
      {'L', {"$S", "$S@en", "$S@de-CH-1996", "$S^^$I", "$S^^<" + kXsd + "string>"}},
      {'S', {"\"$C'$C\"", "'$C\"$C'", "\"\"\"$C\r\n\"\"x$C\"\"\"", "'''\n'x$C'''", "''"}},
      {'C',
       {"", "é #", "\\\\", "\\\"\\'", "\\t\\b\\n\\r\\f", "\\u0022\\U0001F600",
        "0123456789abcdefg"}},
      {'N', {"0", "-01", "+1.50", ".5", "1e3", "-1.E-2", ".5e+1", "true", "false"}},
      {'W', {"", " ", "\t", "\r\n", " # '\"<\n"}}};

  std::string expand(std::string_view pattern, int depth) {
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] != '$') {
        text += pattern[i];
        continue;
      }
      const std::vector<std::string>& choices = rules_.at(pattern[++i]);
      text += expand(choices[depth > 7 ? 0 : random_() % choices.size()], depth + 1);
    }
    return text;
  }

  std::mt19937 random_{4};
};

TEST(Turtle, AgreesWithSerdOnRandomDocuments) {
  Generator generator;
  std::size_t statements = 0;
  for (int i = 0; i < 500; ++i) {
    const std::string text = generator.document();
    const Rows quads = read(text, kTriG);
    ASSERT_TRUE(w3c::isomorphic(quads, SerdOracle(text).quads())) << text;
    statements += quads.size();
  }
  EXPECT_GT(statements, 5'000U);
}

TEST(Turtle, TokensEndWhereTheGrammarSays) {
  const std::pair<std::string, std::string> cases[] = {
      {":s :-1 .", ":s : -1 ."},
      {":s :p true.:t :p :.:u :p 1.e1.", ":s :p true . :t :p : . :u :p 1.e1 ."},
      {":s :p (_:a:b 1a:c) .", ":s :p ( _:a :b 1 a:c ) ."},
      {"[] . :s :p :a\\.. ", ":s :p <a:a.> ."}};
  const std::string prologue = "PREFIX : <a:> PREFIX a: <b:> ";
  for (const auto& [tight, loose] : cases) {
    EXPECT_EQ(read(prologue + tight, kTurtle), read(prologue + loose, kTurtle));
  }
}

TEST(Turtle, AStatementMaySpanAnyNumberOfChunks) {
  const std::string gap = repeated("\r\n", 50'000);
  const std::string text = fmt::format("<a:s>{0}<a:p> '''{0}'''{0}@en{0}", gap);
  const std::string object = '"' + repeated("\\r\\n", 50'000) + "\"@en";
  EXPECT_TRUE(read(text + '.', kTurtle) == Rows({{"<a:s>", "<a:p>", object, ""}}));
  EXPECT_THAT(error_of(text + " 1", kTurtle), HasSubstr("line 200001, column 2: expected '.'"));
  EXPECT_THAT(error_of("\n<a:s> <a:p> '''" + gap + gap, kTurtle),
              HasSubstr("line 2, column 13: the text ends inside a statement: this string"));
}

TEST(Turtle, ASlipInANameIsExplained) {
  const std::pair<std::string, std::string> cases[] = {
      {":s :p :a/b .", "column 9: a prefixed name cannot have a bare /; write \\/"},
      {":s :p :100% .", "column 11: a prefixed name cannot have a bare %"},
      {":s\u00A0:p :o .", "column 3: unexpected character U+00A0"},
      {":s :p Joe .", "a term is an <IRI>, a prefixed:name or a \"string\""},
      {":s :p 'C:\\dir' .", "column 10: invalid escape"},
      {"@PREFIX a: <a:> .", "in small letters"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(error_of(kPrologue + text, kTurtle), HasSubstr(message));
  }
}

TEST(Turtle, LongIrisBehindShortNamesCountAgainstTheBudget) {
  const std::string prefix = "PREFIX : <a:" + std::string(100'000, 'x') + "/>\n";
  const auto read_within_budget = [](const std::string& text) {
    support::MemoryBudget budget(10 * support::kMebibyte);
    read_statements(
        {"data", text, kTurtle}, [](const Statement&) {}, {}, &budget);
  };
  EXPECT_NO_THROW(read_within_budget(prefix + repeated(": : [ : : ] .", 500)));
  EXPECT_THROW(read_within_budget(prefix + ": : " + repeated("[ : ", 500)), support::LimitError);
}

TEST(Prefixes, AreReportedAsTheyAreDeclared) {
  const auto declared = [](const std::string& text, RdfFormat format) {
    Prefixes prefixes;
    Document document = {.name = "data", .bytes = text, .format = format, .base = "b:/d/"};
    document.on_prefix = [&](auto name, auto iri) { prefixes.emplace_back(name, iri); };
    w3c::quads_of(document);
    return prefixes;
  };
  EXPECT_EQ(declared("@prefix : <x#> . PREFIX e: <a:\\u007C> {} PREFIX : <a:>", kTriG),
            Prefixes({{"", "b:/d/x#"}, {"e", "a:|"}, {"", "a:"}}));
  EXPECT_EQ(
      declared(rdfxml("<T xmlns='c:' xmlns:r='relative'><e:p rdf:parseType='Literal'>"
                      "<b xmlns='markup:'/></e:p></T>"),
               kRdfXml),
      Prefixes({{"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"}, {"e", "a:"}, {"", "c:"}}));
}

}  // namespace
}  // namespace pathfinder::loader
