// Triple terms, reifiers, base direction and VERSION, beyond what the W3C suites ask.

#include <gmock/gmock.h>

#include <set>

#include "loader/read/sniff.hpp"
#include "rdf_store/term.hpp"
#include "tests/loader/reading.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::kMaxTripleNesting;
using testing::HasSubstr;
using testing::Not;
using w3c::Rows;

std::string nested_triple_term(std::size_t depth) {
  return repeated("<<( <a:s> <a:p> ", depth) + "<a:o>" + repeated(" )>>", depth);
}

TEST(Rdf12, ATripleTermHasOneTextHoweverItsLineIsSpelled) {
  const Rows expected = {
      {"<a:s>", "<a:p>", R"(<<( _:é <a:q> <<( <a:x> <a:r> " )>> \"😀"@ar--rtl )>> )>>)", "_:g"}};
  for (const char* const line :
       {R"(<a:s><a:p><<(_:é<a:q><<(<a:x><a:r>" )>> \"😀"@ar--rtl)>>)>>_:g.)",
        "VERSION \"1.2\" # first\n\t<a:s> <a:p>\t<<(  _:é <a:\\u0071> <<( <a:x> <a:r> "
        "\" )>> \\u0022\\uD83D\\uDE00\" @ar--rtl )>>\t)>> _:g . # <<("}) {
    EXPECT_EQ(read(line, kNQuads), expected) << line;
  }
}

TEST(Rdf12, AnErrorNamesThePlaceAndTheCause) {
  const std::string start = "<a:s> <a:p> ";
  const std::tuple<RdfFormat, std::string, std::string> cases[] = {
      {kNTriples, start + "<<( <a:s> <a:p> )>> .", "column 29: a triple term needs a subject"},
      {kNQuads, start + "<<( <a:s> <a:p> <a:o> <a:g> )>> .", "column 35: expected the ')>>'"},
      {kNTriples, start + "<<( <a:s> <a:p> <a:o> .", "column 35: expected the ')>>'"},
      {kNTriples, start + "<<( <a:s> <a:p> <a:o> >> .", "column 35: expected the ')>>'"},
      {kNTriples, start + "<<( <a:s> <a:p> <a:o>", "column 34: the line ends inside"},
      {kNTriples, start + "<a:o> )>> .", "column 19: this ')>>' has no '<<('"},
      {kNTriples, start + "<<( \"s\" <a:p> <a:o> )>> .", "column 17: a literal can only be"},
      {kNTriples, start + "<<( <s> <a:p> <a:o> )>> .", "column 17: a relative IRI"},
      {kNQuads, start + "<a:o> <<( <a:s> <a:p> <a:o> )>> .", "column 19: a triple term can only"},
      {kNTriples, start + "<< <a:s> <a:p> <a:o> >> .", "a triple term is <<( s p o )>>"},
      {kNTriples, start + "<a:o> {| <a:p> 1 |} .", "column 19: N-Triples has no annotations"},
      {kNTriples, start + "\"x\"@ar--RTL .", "column 19: a base direction is --ltr or --rtl"},
      {kNTriples, "VERSION \"1.2\" .", "column 15: VERSION has a line of its own"},
      {kTurtle, start + "'x'@ar--rtlx .", "column 19: a base direction is --ltr or --rtl"},
      {kTurtle, "<<( <a:s> <a:p> 1 )>> <a:p> 1 .", "to describe a triple, write << s p o >>"},
      {kTurtle, start + "1 {| <a:p> 1 .", "column 26: expected '|}'"},
      {kTurtle, start + "1 {| |} .", "column 18: expected a predicate"},
      {kTurtle, start + "<<( [ <a:p> 1 ] <a:p> 1 )>> .", "column 19: expected ']'"},
      {kTurtle, "VERSION 1.2", "column 9: expected the version"},
  };
  for (const auto& [format, text, message] : cases) {
    EXPECT_THAT(error_of(text, format), HasSubstr(message));
  }
}

TEST(Rdf12, ADirectiveMayFollowTheStringOfAVersion) {
  EXPECT_EQ(read("VERSION '1.2'\n@prefix : <a:> . :s :p :o .", kTurtle).size(), 1U);
}

TEST(Rdf12, TripleTermsNestUpToTheLimitInEverySyntax) {
  const Rows deepest = {{"<a:s>", "<a:p>", nested_triple_term(kMaxTripleNesting), ""}};
  const Rows too_deep = {{"<a:s>", "<a:p>", nested_triple_term(kMaxTripleNesting + 1), ""}};
  for (const RdfFormat format : kRdfFormats) {
    EXPECT_EQ(read(written(deepest, format), format), deepest);
    EXPECT_THAT(error_of(written(too_deep, format), format), HasSubstr("the limit of 64"));
  }
  const std::string triple = "<a:s> <a:p> " + deepest[0][2];
  EXPECT_EQ(read(triple + " . # for Serd", kNTriples), deepest);
  for (const std::string& text : {triple + " ~ .", "<< " + triple + " >> ."}) {
    EXPECT_THAT(error_of(text, kTurtle), HasSubstr("the limit of 64"));
  }
  for (const std::string& text :
       {repeated("<< ", 200'000), "<a:s> <a:p> 1 " + repeated("{| <a:p> 1 ", 200'000)}) {
    EXPECT_THAT(error_of(text, kTurtle), HasSubstr("the limit of 1000"));
  }
}

TEST(Rdf12, TheFormatIsToldFromTheContent) {
  const std::string line = "<a:s> <a:p> <<( <a:s> <a:p> \"x\"@ar--rtl )>> .\n";
  const std::pair<std::string, RdfFormat> cases[] = {
      {line, kNQuads},
      {"VERSION \"1.2\"\n" + line + "oops\n", kNQuads},
      {"VERSION \"1.2\"\nPREFIX : <a:>\n" + line, kTriG},
      {line + "<a:s> <a:p> <a:o> ~ <a:r> .\n", kTriG},
      {"<< <http://xmlns.com/foaf/0.1/a> <a:p> <a:o> >> <a:q> <a:z> .", kTriG}};
  for (const auto& [text, format] : cases) EXPECT_EQ(sniff_format(text), format) << text;
  EXPECT_EQ(format_of_media_type("text/turtle; version=1.2"), kTurtle);
}

TEST(Rdf12, AReifierIsWrittenBehindItsTripleWhereItCan) {
  const Rows quads = read(kPrologue + R"(
      :a :pays :b ~ :t1 {| a :Gift ; :day 3, 4 |} ~ :t2 , :c ~ :both ; a :Firm ~ :t3 .
      :both rdf:reifies <<( :a a "x"@ar--rtl )>> .
      << :not :said :so ~ :t4 >> :day 5 .)",
                          kTurtle);
  EXPECT_EQ(
      written(quads, kTurtle, {{"", "a:"}, {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"}}),
      R"(@prefix : <a:> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .

:a a :Firm ~ :t3 ;
    :pays :b ~ :t1 {| a :Gift ; :day 3 , 4 |}
            ~ :t2 ,
        :c .

:both rdf:reifies <<( :a :pays :c )>> ,
        <<( :a a "x"@ar--rtl )>> .

:t4 :day 5 ;
    rdf:reifies <<( :not :said :so )>> .
)");
}

/// Few terms, so that reifiers often meet their triples, each other and themselves.
Rows random_quads(std::mt19937& random, bool with_graphs) {
  const std::string rdf = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#";
  const auto one_of = [&random](const std::vector<std::string>& terms) {
    return terms[random() % terms.size()];
  };
  std::set<w3c::Row> quads;
  std::vector<std::string> triples;
  for (int i = 0; i < 12; ++i) {
    w3c::Row quad = {one_of({"<a:a>", "<a:b>", "_:c", "_:d", "<a:e>"}),
                     one_of({"<a:p>", rdf + "type>", rdf + "reifies>"}),
                     one_of({"<a:a>", "_:c", "\" )>> |}\\n\t\"@ar--rtl", "\"\"@en--ltr",
                             "\"1\"^^<" + kXsd + "integer>"}),
                     with_graphs ? one_of({"", "", "_:c"}) : ""};
    if (!triples.empty() && random() % 2 == 0) quad[2] = one_of(triples);
    rdf_store::append_triple_text({quad[0], quad[1], quad[2]}, triples.emplace_back());
    if (random() % 4 > 0) quads.insert(quad);
  }
  return {quads.begin(), quads.end()};
}

TEST(Rdf12, EveryFormatReadsBackWhatItWrote) {
  std::mt19937 random(3);
  for (int i = 0; i < 300; ++i) {
    for (const RdfFormat format : kRdfFormats) {
      const Rows quads = random_quads(random, has_named_graphs(format));
      const std::string text = written(quads, format, {{"", "a:"}});
      ASSERT_TRUE(w3c::isomorphic(read(text, format), quads)) << text << w3c::to_string(quads);
    }
  }
}

TEST(Rdf12, OlderDataIsWrittenInTheOlderSyntax) {
  const Rows quads = read(kPrologue + ":r rdf:reifies :o ; :p 'x'@en .", kTurtle);
  for (const RdfFormat format : kRdfFormats) {
    EXPECT_THAT(written(quads, format), Not(testing::ContainsRegex("1\\.2|~|<<|its:")));
  }
}

}  // namespace
}  // namespace pathfinder::loader
