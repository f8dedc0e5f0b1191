#include "loader/reader.hpp"

#include <absl/strings/str_replace.h>
#include <gmock/gmock.h>

#include <random>

#include "loader/read/fault.hpp"
#include "loader/read/line_reader.hpp"
#include "loader/read/plain_line.hpp"
#include "loader/read/serd_parser.hpp"
#include "loader/read/sniff.hpp"
#include "loader/writer.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"
#include "support/terminal.hpp"
#include "support/text_decoding.hpp"
#include "support/utf8.hpp"
#include "tests/loader/reading.hpp"

namespace pathfinder::loader {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using w3c::Rows;

TEST(Reader, ReadsWhatSerdAloneWouldMisread) {
  const std::pair<std::string, std::string> cases[] = {
      {":s :p 1.", "<a:s> <a:p> \"1\"^^<" + kXsd + "integer> ."},
      {":s :p \"\"\"a\"\\nb\"\"\\t\"\"\" .", R"(<a:s> <a:p> "a\"\nb\"\"\t" .)"},
      {"_:b1 :p _:B1, [] .", "_:x <a:p> _:y .\n_:x <a:p> _:z ."},
      {"_:graph :p _:base .", "_:x <a:p> _:y ."},
      {"<base> :p :o . <Graph> :p :o .", "<b:/d/base> <a:p> <a:o> .\n<b:/d/Graph> <a:p> <a:o> ."},
      {"PREFIX true_x: <t:> :s :p true_x:o .", "<a:s> <a:p> <t:o> ."},
      {":s :p 'a' # why\n @en, 'b' ^^ :t .", "<a:s> <a:p> \"a\"@en .\n<a:s> <a:p> \"b\"^^<a:t> ."},
      {R"(:s <a:\uD83D\uDE00> "\uD83D\uDE00한" .)", "<a:s> <a:😀> \"😀한\" ."},
      {"# \0 :x :y :z .\n:s :p '\0' ."s, R"(<a:s> <a:p> "\u0000" .)"},
      {":s :p <x/../y/./z> .", "<a:s> <a:p> <b:/d/y/z> ."},
      {":s :p :a_:b1 .", "<a:s> <a:p> <a:a_:b1> ."},
      {":s :p 'x'^^<" + kXsd + "string> .", "<a:s> <a:p> \"x\" ."},
      {":s :p :o .\n\xEF\xBB\xBF:s :p :o .", "<a:s> <a:p> <a:o> ."},
  };
  for (const auto& [turtle, triples] : cases) {
    const Rows quads = read("@prefix : <a:> .\n" + turtle, kTurtle);
    EXPECT_TRUE(w3c::isomorphic(quads, read(triples, kNTriples))) << w3c::to_string(quads);
  }
}

TEST(Reader, KeepsWhatFitsTheGrammarAsWritten) {
  for (const std::string& object :
       {"<a:x#y#z>"s, "<a:100%>"s, "<a:/x/../y>"s, "\"x\"@abcdefghijklmnopqrst-1-EN"s,
        "\"abc\"^^<" + kXsd + "integer>", "\"01\"^^<" + kXsd + "integer>"}) {
    for (const RdfFormat format : {kNTriples, kNQuads, kTurtle, kTriG}) {
      EXPECT_EQ(read("<a:s> <a:p> " + object + " .", format),
                Rows({{"<a:s>", "<a:p>", object, ""}}));
    }
  }
}

TEST(Reader, AnIriHasOneTextHoweverItsCharactersAreEscaped) {
  const Rows expected = {{R"(<a:\u007C/\u005Es>)", "<a:p>", R"("x"^^<a:\u007C/\u0022é>)", ""}};
  EXPECT_EQ(read(R"(<a:\u007c/\U0000005Es> <a:\u0070> "x"^^<a:\u007C/\u0022\u00E9> .)", kNTriples),
            expected);
  EXPECT_EQ(read(R"(BASE <a:\u007c/> PREFIX : <\u0022> <\u005es> <a:p> "x"^^:é .)", kTurtle),
            expected);
  EXPECT_EQ(read(rdfxml(R"(<rdf:Description rdf:about='a:|/^s'>
                             <e:p rdf:datatype='a:|/"é'>x</e:p></rdf:Description>)"),
                 kRdfXml),
            expected);
}

TEST(Reader, AnErrorNamesThePlaceAndTheCause) {
  const std::string good = "<a:s> <a:p> <a:o> .";
  const std::tuple<RdfFormat, std::string, std::string> cases[] = {
      {kNTriples, good + "\r\n\r<a:é> <a:p> <a:b c> .", "data, line 3, column 17: an IRI cannot"},
      {kNTriples, "<a:s> <a:p> <a:o>\n" + good, "line 1, column 18: the line ends inside"},
      {kNTriples, R"(<a:s> <a:p> <a:\u0020> .)", "column 16: an IRI cannot have this character"},
      {kNTriples, R"(<a:s> <a:p> <a:\u003E> .)", "column 16: an IRI cannot have this character"},
      {kNTriples, R"(<a:s> <a:p> <a:\u000A> .)", "column 16: an IRI cannot have this character"},
      {kNTriples, "<a:s> <a:p> <a:|> .", R"(column 16: an IRI cannot have a bare |; write \u007C)"},
      {kNTriples, R"(<a:s> <a:p> "\uD83Dx" .)", "column 14: this escape is half of a surrogate"},
      {kNTriples, "<a:s> <a:p> \"caf\xE9\" .", "column 17: byte 0xE9 is not UTF-8"},
      {kNTriples, "<a:s> <a:p> \"\xC0\x80\" .", "column 14: byte 0xC0 is not UTF-8"},
      {kNTriples, "<a:s> <a:p> <a:o> <a:g> .", "give --format nq"},
      {kNTriples, "@prefix a: <a:> .", "give --format ttl"},
      {kNTriples, "<s> <a:p> <a:o> .", "a relative IRI is not allowed"},
      {kNTriples, good + good, "one statement only"},
      {kNTriples, good + " \"x\"", "line 1, column 21"},
      {kNQuads, "<a:s> <a:p> \"x\"@en_US .", "column 16: this is no language tag"},
      {kTurtle, "\n ex:s\n <a:p> 1 .", "line 2, column 2: the prefix ex: is not declared"},
      {kTurtle, "<s>\n <a:p> 1 .", "line 1, column 1: this IRI is relative"},
      {kTurtle, "<a:s> <a:p> '''x\n\n", "the text ends inside a statement"},
      {kTurtle, "<a:g> { " + good + " }", "give --format trig"},
      {kTurtle, "[ == <a:s> ; <a:p> 1 ] .", "column 3: unexpected character"},
      {kTurtle, good + "\0"s + good, "column 20: unexpected character"},
      {kTurtle, std::string(100'000, '\n') + "<a:s> 1 2 .",
       "line 100001, column 7: expected a pred"},
      {kTurtle, "{\"@id\": 1}", "JSON-LD is not supported"},
      {kRdfXml, rdfxml("<e:T rdf:about='x'/>"), "line 2, column 19: an IRI is relative"},
      {kRdfXml, rdfxml("<e:T rdf:about='a:x y'/>"),
       "line 2, column 23: \"a:x y\" is not an absolute IRI"},
      {kRdfXml, rdfxml("\n<e:T>"), "line 3"},
      {kRdfXml, rdfxml("<e:T/>").substr(0, 85), "empty or cut off"},
  };
  for (const auto& [format, text, message] : cases) {
    EXPECT_THAT(error_of(text, format), HasSubstr(message));
  }
}

TEST(Reader, NestingPastTheLimitIsRefused) {
  for (const auto& [open, close] : {std::pair("(", ")"), std::pair("[ <a:p> ", "]")}) {
    const auto nested = [open = open, close = close](std::size_t depth) {
      std::string text = "<a:s> <a:p> ";
      for (std::size_t i = 0; i < depth; ++i) text += open;
      text += "'([('";
      for (std::size_t i = 0; i < depth; ++i) text += close;
      return text + " .";
    };
    EXPECT_GT(read(nested(kMaxNesting), kTurtle).size(), kMaxNesting);
    EXPECT_THAT(error_of(nested(kMaxNesting + 1), kTurtle), HasSubstr("deeper than the limit"));
    EXPECT_THAT(error_of(nested(200'000), kTriG), HasSubstr("deeper than the limit"));
  }
}

TEST(Reader, TheFormatIsToldFromTheNameOrTheContent) {
  EXPECT_EQ(format_of_file("a.b/Dump.NT.Gz"), kNTriples);
  EXPECT_EQ(format_of_file("a.ttl/dump"), std::nullopt);
  EXPECT_EQ(format_of_media_type("Text/Turtle ; charset=utf-8"), kTurtle);
  const std::string good = "<a:s> <a:p> <a:o> .\n";
  const std::pair<std::string, RdfFormat> cases[] = {
      {"# note\n" + good, kNQuads},
      {good + "<a:s> <a:p> <a:o> <a:g> .", kNQuads},
      {"<a:s> <a:p> <a:o>\n" + good + "oops\n", kNQuads},
      {good + "<a:s> <a:p> 1 .\n", kTriG},
      {good + "<a:s> <a:p> 1.", kTriG},
      {"@prefix : <a:> .\n" + good, kTriG},
      {rdfxml(""), kRdfXml},
      {"\xFF\xFE<\0!\0-\0-\0"s, kRdfXml},
  };
  for (const auto& [text, format] : cases) EXPECT_EQ(sniff_format(text), format) << text;
}

TEST(Reader, ChunksEndAtLineEndsWhateverTheirSize) {
  const std::string text = "ab\r\n\r\nc\rd😀\n\n\re";
  std::string utf16 = "\xFE\xFF";
  for (const char16_t unit : std::u16string(u"ab\r\n\r\nc\rd😀\n\n\re")) {
    utf16 += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, utf16}) {
    EXPECT_EQ(support::decode_text(bytes), text);
    for (std::size_t size = 1; size < 20; ++size) {
      std::size_t given = 0;
      PeekableSource source([&](std::span<char> out) {
        return given < bytes.size() ? bytes.copy(out.data(), 1, given++) : 0;
      });
      LineReader reader(source, "data");
      std::string joined;
      for (std::string chunk; reader.next(chunk, size); joined += chunk) {
        EXPECT_TRUE(joined.empty() || joined.ends_with('\n') ||
                    (joined.ends_with('\r') && !chunk.starts_with('\n')));
      }
      EXPECT_EQ(joined, text);
    }
  }
}

TEST(Reader, TheFastPathAgreesWithSerdOnEveryLineThatItTakes) {
  const std::vector<std::string> samples = {
      "<http://example.org/a/long/subject> <a:p> <a:o> .",
      "<a:s> <a:p> <<( _:b <a:p> <<(<a:s><a:p>\"\\b\"@ar--rtl)>> )>> <a:g> .",
      "_:a.b <a:p> _:c _:g.",
      R"(<a:s><a:p>"more than sixteen bytes: \"é\u00e9\uD83D\uDE00\U0000000A\t\\"@en-GB<a:g>.)",
      "<a:s>\t<a:p> \"1\"^^<" + kXsd + "string> . ",
  };
  std::mt19937 random(1);
  int taken = 0;
  for (int i = 0; i < 50'000; ++i) {
    const std::string text = mutated(samples, random);
    const RdfFormat format = i % 2 == 0 ? kNTriples : kNQuads;
    PlainLineParser plain(format);
    Statement fast;
    const std::size_t size = plain.parse(text, fast);
    if (size == 0) continue;
    ++taken;
    ASSERT_EQ(size, std::min(text.find('\r'), text.size())) << text;
    bool same = false;
    const auto compare = [&](const Statement& slow) {
      same = slow.subject == fast.subject && slow.predicate == fast.predicate &&
             slow.object == fast.object && slow.graph == fast.graph;
    };
    ASSERT_NO_THROW(parse_line_with_serd(format, text.substr(0, size), compare)) << text;
    ASSERT_TRUE(same) << text;
  }
  EXPECT_GT(taken, 10'000);
}

TEST(Reader, DamagedTrigIsRefusedOrGivesTermsThatReadBack) {
  const std::vector<std::string> samples = {
      "@prefix : <a:> . :g { [ :p ( 1 2.0 [] ) ] a :o, _:b ; :q '''x'y''' , \"z\"@en . }",
      "PREFIX e: <a:> BASE <x/> GRAPH <g> { e:s\\. e:p 'x'^^e:t, true } ( <a> ) e:p -1e3 .",
      "VERSION '1.2' << _:a a 'x'@en--ltr ~ <r> >> <p> <<( <s> a 1 )>> ~ {| <q> <o> ~ _:r |} .",
  };
  std::mt19937 random(2);
  for (int i = 0; i < 5'000; ++i) {
    const std::string text = mutated(samples, random);
    Rows quads;
    try {
      quads = read(text, kTriG);
    } catch (const support::SyntaxError&) {
      continue;
    }
    for (w3c::Row& quad : quads) {
      for (std::string& term : quad) {
        absl::StrReplaceAll({{std::string(kAnonymous), "_:anonymous"}}, &term);
      }
    }
    std::sort(quads.begin(), quads.end());
    ASSERT_EQ(read(written(quads, kNQuads), kNQuads), quads) << text;
  }
}

TEST(Writer, AwkwardTermsReadBackExactly) {
  Rows quads;
  for (const std::string& object :
       {"\"abc\"^^<" + kXsd + "integer>", "\"+01\"^^<" + kXsd + "integer>",
        "\"1\"^^<" + kXsd + "boolean>", "\"1.\"^^<" + kXsd + "decimal>",
        "\"1\"^^<" + kXsd + "double>", R"("\"\"\"\\\r\n ]]> & <b> ")"s, "\"\""s, "\" \""s,
        "\"x\"@abcdefghijklmnopqrst-EN"s,
        "\"<b>\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral>"s, "<a:o.>"s, "<a:-o>"s,
        "<a:>"s, "<a:x?y&z='>"s, "_:1"s}) {
    quads.push_back({"_:1", "<a:1é>", object, ""});
  }
  const std::string odd = R"(<a:\u0022\u005Cu007C\u005E\u0060\u007B\u007C\u007Dx>)";
  quads.push_back({odd, odd, odd, ""});
  quads.push_back({odd, odd, "\"\"^^" + odd, ""});
  for (const RdfFormat format : kRdfFormats) {
    const std::string text = written(quads, format, {{"", "a:"}, {"not a name", "a:o"}});
    EXPECT_TRUE(w3c::isomorphic(read(text, format), quads)) << text;
  }
}

TEST(Writer, TrigIsGroupedAndAbbreviated) {
  const Rows quads = {{"<a:s>", "<a:p>", "<a:x>", ""},
                      {"<a:s>", "<a:p>", "\"\0\""s, "<a:g>"},
                      {"<a:t>", "<a:p>", "\"1\"^^<" + kXsd + "integer>", ""},
                      {"<a:s>", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "<a:T>", ""},
                      {"<a:s>", "<a:p>", "<a:x>", "<a:g>"},
                      {"<a:s>", "<a:p>", "<a:x>", ""}};
  EXPECT_EQ(written(quads, kTriG, {{"", "a:"}}), R"(@prefix : <a:> .

:s a :T ;
    :p :x .

:t :p 1 .

:g {
    :s :p "\u0000" ,
            :x .
}
)");
}

TEST(Writer, ABlankNodeIsOneNodeAcrossChunks) {
  Rows quads;
  for (int i = 0; i < 25'000; ++i) {
    quads.push_back({"_:s", "<a:p>", "<a:" + std::to_string(i) + ">", i % 2 ? "_:g" : ""});
  }
  const std::string text = written(quads, kTriG);
  std::sort(quads.begin(), quads.end());
  EXPECT_TRUE(read(text, kTriG) == quads);
}

TEST(Writer, RdfXmlRefusesWhatItCannotExpress) {
  for (const auto& [predicate, object] :
       {std::pair("<a:/1>", "<a:o>"), std::pair("<a:p>", "\"\x01\""),
        std::pair("<http://www.w3.org/1999/02/22-rdf-syntax-ns#a/b>", "<a:o>"),
        std::pair("<http://www.w3.org/1999/02/22-rdf-syntax-ns#li>", "<a:o>")}) {
    EXPECT_THROW(written({{"<a:s>", predicate, object, ""}}, kRdfXml), support::InputError);
  }
}

TEST(Text, IrisResolveAsInRfc3986) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "http://a/b/c/d;p?q"},        {"?y", "http://a/b/c/d;p?y"},
      {"#s", "http://a/b/c/d;p?q#s"},    {"//g", "http://g"},
      {"../../../g", "http://a/g"},      {"g/..", "http://a/b/c/"},
      {"é?../x", "http://a/b/c/é?../x"}, {"g:h/../i", "g:h/../i"}};
  for (const auto& [reference, iri] : cases) {
    EXPECT_EQ(support::resolve_iri("http://a/b/c/d;p?q#f", reference), iri);
  }
  EXPECT_EQ(support::file_iri("/a b/../c d#é%"), "file:///c%20d%23é%25");
}

TEST(Text, BytesThatAreNotUnicodeAreNeverReplaced) {
  for (const std::string& bytes : {"a\n\xE9 "s, "a\n\xED\xA0\x80"s, "a\n\xF4\x90\x80\x80"s,
                                   "a\n\xE2\x82"s, "a\0\n\0\x00\xD8x\0"s, "a\0\n\0x"s}) {
    EXPECT_THAT([&] { return support::decode_text(bytes); },
                testing::ThrowsMessage<support::SyntaxError>(HasSubstr("line 2, column 1")));
  }
}

TEST(Text, NothingIsLeftThatATerminalObeys) {
  EXPECT_EQ(support::terminal_safe("é\x1B[2J\xC2\x9B\xE2\x80\xAE\r\n\xFF\xEF\xBF\xBD"),
            "é\\u001B[2J\\u009B\\u202E\\r\\n\\xFF\xEF\xBF\xBD");
}

}  // namespace
}  // namespace pathfinder::loader
