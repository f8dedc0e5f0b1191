#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/loader/reading.hpp"

namespace pathfinder::loader {
namespace {

using testing::HasSubstr;
using w3c::Rows;

TEST(RdfXml, ResolvesReferencesAsInTurtle) {
  const std::string bases[] = {"http://example.org",
                               "http://example.org?q",
                               "http://e/a/b?q=1#f",
                               "http://e/a/../b/",
                               "urn:x:y",
                               "file:///a/b",
                               "sub/?r",
                               "http://e/\u00E9%20?"};
  const std::string references[] = {"",   "#A", "A",       "?x",    "?",     "#",
                                    "/A", "..", "../../A", "./A/.", "//h?x", "a:/b/../c"};
  for (const std::string& base : bases) {
    for (const std::string& reference : references) {
      const Rows xml =
          read(rdfxml(fmt::format("<rdf:Description xml:base='{0}' rdf:about='{1}' rdf:type='{1}'>"
                                  "<e:p rdf:resource='{1}'/><e:q rdf:datatype='{1}'>x</e:q>"
                                  "<e:r><rdf:Description rdf:ID='id'/></e:r>"
                                  "<e:s xml:base='{1}' rdf:resource='#inner'/></rdf:Description>",
                                  base, reference)),
               kRdfXml);
      const Rows turtle =
          read(fmt::format("@base <{0}> . <{1}> a <{1}> ; <a:p> <{1}> ; <a:q> 'x'^^<{1}> ;"
                           "<a:r> <#id> . @prefix s: <{1}> . @base <{1}> . s: <a:s> <#inner> .",
                           base, reference),
               kTurtle);
      EXPECT_TRUE(w3c::isomorphic(xml, turtle)) << base << " " << reference << "\n"
                                                << w3c::to_string(xml);
    }
  }
}

TEST(RdfXml, DropsWhiteSpaceAroundAnIri) {
  const std::string xml = rdfxml(
      "<rdf:Description xml:base=' http://e/b ' rdf:about=' http://e/x '><e:p rdf:resource='\n y'/>"
      "<e:q rdf:datatype='t '>1</e:q><e:r rdf:resource=' '/></rdf:Description>");
  EXPECT_EQ(read(xml, kRdfXml),
            read("@base <http://e/b> . <x> <a:p> <y> ; <a:q> '1'^^<t> ; <a:r> <> .", kTurtle));
}

TEST(RdfXml, KeepsABaseWithNoPath) {
  const std::string xml =
      rdfxml("<rdf:Description rdf:about='#A'><e:p rdf:resource=''/></rdf:Description>");
  const Rows quads = w3c::quads_of(
      {.name = "data", .bytes = xml, .format = kRdfXml, .base = "http://example.org?q"});
  EXPECT_EQ(quads, read("<http://example.org?q#A> <a:p> <http://example.org?q> .", kNTriples));
}

TEST(RdfXml, KeepsItsOwnBlankNodesApartFromWrittenOnes) {
  const Rows quads = read(rdfxml("<e:T rdf:nodeID='genid1'/><e:T/><e:T/>"), kRdfXml);
  EXPECT_EQ(quads.size(), 3U);
}

TEST(RdfXml, AttributesKeepTheirLanguageAndSpace) {
  const Rows quads =
      read(rdfxml("<rdf:Description rdf:about='&e;s' xml:lang='en-GB' e:p='a&amp;@&#10;'>"
                  "<e:q rdf:resource='a:o' e:p='' /><e:p xml:lang=''>&e;&e;<![CDATA[<]]></e:p>"
                  "<e:r rdf:parseType='Literal'><b e:p='c'><!-- d --></b></e:r>"
                  "</rdf:Description>",
                  "<!DOCTYPE rdf:RDF [<!ENTITY e 'a:'>]>"),
           kRdfXml);
  EXPECT_EQ(quads, read(R"(PREFIX : <a:> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      :s :p "a&@\n"@en-GB, "a:a:<" ; :q :o ;
         :r '<b xmlns:e="a:" e:p="c"><!-- d --></b>'^^rdf:XMLLiteral .
      :o :p ""@en-GB .)",
                        kTurtle));
}

void expect_same(const std::string& body, const std::string& turtle) {
  const Rows quads = read(rdfxml(body), kRdfXml);
  EXPECT_TRUE(w3c::isomorphic(quads, read(kPrologue + turtle, kTurtle))) << w3c::to_string(quads);
}

TEST(RdfXml, TheFormsOfEarlyDocumentsAreRead) {
  expect_same("<e:T about='a:s' xmlspace='x'>stray<e:p resource='a:o'>label</e:p></e:T>",
              ":s a :T ; :p :o .");
  expect_same("<rdf:Description rdf:about='a:s' rdf:bagID='b' e:p='x'/>",
              ":s :p 'x' . <#b> a rdf:Bag ;"
              "rdf:_1 [ a rdf:Statement ; rdf:subject :s ; rdf:predicate :p ; rdf:object 'x' ] .");
  expect_same("<e:T><e:p rdf:parseType='Literal' rdf:datatype='a:t'>x</e:p></e:T>",
              "[ a :T ; :p 'x'^^rdf:XMLLiteral ] .");
  expect_same("<e:T><e:p rdf:parseType='daml:collection'><e:U/></e:p></e:T>",
              "PREFIX d: <http://www.daml.org/2001/03/daml+oil#>"
              "[ a :T ; :p [ a d:List ; d:first [ a :U ] ; d:rest d:nil ] ] .");
}

TEST(RdfXml, AnXmlLiteralIsCanonical) {
  expect_same(
      "<e:T rdf:about='a:s'><e:p rdf:parseType='Literal' xmlns='x:' xmlns:f='a:'>a &gt; \"b\""
      "<b z='&amp;\"' e:a=' 1&#10;' xml:space='preserve'><f:c/><d "
      "xmlns=''/><!--n--></b></e:p></e:T>",
      R"(:s a :T ; :p '''a &gt; "b"<b xmlns:e="a:" xmlns="x:" e:a=" 1&#xA;" xml:space="preserve" )"
      R"(z="&amp;&quot;"><f:c xmlns:f="a:"></f:c><d xmlns=""></d><!--n--></b>'''^^rdf:XMLLiteral .)");
}

TEST(RdfXml, TheNewSyntaxKeepsItsOldMeaningUntilAVersionIsGiven) {
  const auto body = [](const std::string& version) {
    return "<rdf:Description rdf:about='a:s' xmlns:its='http://www.w3.org/2005/11/its' "
           "xml:lang='ar' its:dir='rtl' rdf:version='" +
           version +
           "'>"
           "<e:p>x</e:p><e:q rdf:parseType='Triple'><e:T/></e:q></rdf:Description>";
  };
  expect_same(body("1.2"), ":s :p 'x'@ar--rtl ; :q <<( [] a :T )>> .");
  expect_same(body("0.9"),
              ":s :p 'x'@ar ; <http://www.w3.org/2005/11/itsdir> 'rtl'@ar ; rdf:version '0.9'@ar ;"
              R"(:q '<e:T xmlns:e="a:"></e:T>'^^rdf:XMLLiteral .)");
}

TEST(RdfXml, AByteOutsideTheDeclaredEncodingIsAnErrorAndNothingIsPrinted) {
  testing::internal::CaptureStderr();
  const std::string error =
      error_of(rdfxml("<e:T/>\n<e:T e:p='\x81'/>", "<?xml version='1.0' encoding='windows-1252'?>"),
               kRdfXml);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT(error, HasSubstr("not in the encoding that it declares"));
}

TEST(RdfXml, WhatWouldLoseAStatementIsRefused) {
  const std::pair<std::string, std::string> cases[] = {
      {"<e:T><e:p><e:U/>\n<e:V/></e:p></e:T>", "line 3, column 5: the property around this"},
      {"<e:T><e:p e:q='1'>x</e:p></e:T>", "both text and attributes"},
      {"<e:T><p/></e:T>", "p has no namespace"},
      {"<e:T rdf:resource='a:o'/>", "a node element cannot have the attribute rdf:resource"},
      {"<e:T rdf:aboutEach='a:o'/>", "rdf:aboutEach"},
      {"<e:T xml:lang='en--ltr' e:p='x'/>", "is no language tag"},
      {"<e:T rdf:version='1.2' xmlns:i='http://www.w3.org/2005/11/its' i:dir='up'/>", "its:dir is"},
      {"<e:T rdf:version='1.2'><e:p rdf:parseType='Triple'><e:U e:q='1'/></e:p></e:T>",
       "holds one triple"}};
  for (const auto& [body, message] : cases) {
    EXPECT_THAT(error_of(rdfxml(body), kRdfXml), HasSubstr(message));
  }
}

}  // namespace
}  // namespace pathfinder::loader
