#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "query/functions/evaluator.hpp"
#include "rdf_store/store.hpp"
#include "sparql/syntax/parser.hpp"

namespace pathfinder::query::functions {

/// A fixture with an environment, and terms of every sort that a short cut could get wrong.
class MixedTerms : public testing::Test {
 protected:
  static std::string typed(std::string_view lexical, std::string_view type) {
    return fmt::format("\"{}\"^^<http://www.w3.org/2001/XMLSchema#{}>", lexical, type);
  }

  static std::vector<std::string> texts() {
    std::vector<std::string> texts{"<http://a>",
                                   "<http://a/b>",
                                   "<http://b>",
                                   "<http://a\\u0020b>",
                                   R"(<http://a\u007Cb>)",
                                   "_:x",
                                   "_:y",
                                   R"("")",
                                   R"("a")",
                                   R"("ab")",
                                   R"("Ab")",
                                   R"("a b")",
                                   R"("b")",
                                   R"("1")",
                                   R"("a\nb")",
                                   R"("a\"")",
                                   R"("a\\")",
                                   R"("a]")",
                                   R"("a#")",
                                   R"("anb")",
                                   R"("http://a")",
                                   "\"\u00C9a\"",
                                   "\"\u00E9a\"",
                                   "\"\u212Aa\"",
                                   R"("ab"@en)",
                                   R"("ab"@EN)",
                                   R"("ab"@fr)",
                                   R"("ab"@en--rtl)",
                                   R"("a"^^<http://type>)",
                                   R"("b"^^<http://type>)"};
    const auto add = [&](std::string_view type, std::initializer_list<const char*> lexicals) {
      for (const char* lexical : lexicals) texts.push_back(typed(lexical, type));
    };
    add("integer", {"0", "1", "2", "-1", "01", "2000", "16777216", "16777217", "9007199254740992",
                    "9007199254740993", "18014399583223809", "576460752303423487",
                    "-576460752303423488", "576460752303423488", "a"});
    add("int", {"1"});
    add("decimal", {"0.0", "1.0", "1.00", "0.1", "-2.5", "+2.5", "0.10000000001",
                    "900000000.0000001", "900000000.0000002", "900000000.0000003"});
    add("double", {"0",
                   "-0.0",
                   "1",
                   "1.0",
                   "1e0",
                   "1.0E0",
                   "0.1",
                   "0.1e0",
                   "1.0E-1",
                   "-2.5",
                   "2.5E0",
                   "0.30000000000000004",
                   "900000000.0000002",
                   "900000000.0000003",
                   "900000000.0000004",
                   "9.007199254740992E15",
                   "1e300",
                   "INF",
                   "-INF",
                   "NaN"});
    add("float", {"1", "0.1", "16777216", "18014400656965632", "-0", "INF", "NaN"});
    add("boolean", {"true", "false", "1"});
    add("date", {"2000-01-01", "2000-01-02", "1969-12-31", "0000-01-01", "9999-12-31",
                 "2000-01-01Z", "2000-01-01+05:00", "12000-02-29"});
    add("dateTime", {"2000-01-01T00:00:00Z", "2000-01-01T00:00:00.000Z", "2000-01-01T00:00:00.001Z",
                     "2000-01-01T00:00:00", "2000-01-01T00:00:00.0", "1969-12-31T23:59:59.5",
                     "2000-01-01T05:00:00+05:00", "2000-01-01T12:00:00+01:00",
                     "2000-01-01T00:00:00.0005Z", "2000-01-01T01:00:00.0005+01:00"});
    add("gYear", {"2000"});
    add("duration", {"P1Y", "P12M", "PT60M"});
    add("dayTimeDuration", {"PT1H"});
    for (const std::string& object :
         {std::string("<http://b>"), std::string("_:x"), std::string(R"("a\nb")"),
          std::string(R"("a"^^<http://type>)"), typed("1", "integer"), typed("1.0", "decimal"),
          typed("1", "float"), typed("2", "integer"), typed("NaN", "double"), typed("NaN", "float"),
          "<<( _:x <http://a> " + typed("1", "integer") + " )>>",
          "<<( _:x <http://a> " + typed("1e0", "double") + " )>>"}) {
      texts.push_back("<<( <http://a> <http://b> " + object + " )>>");
    }
    texts.push_back("<<( <http://b> <http://b> " + typed("1", "integer") + " )>>");
    return texts;
  }

  MixedTerms() {
    for (const std::string& text : texts()) {
      pool_.push_back(terms_.intern(text));
      const TermId loose = text.starts_with('_') || rdf_store::is_triple_text(text)
                               ? kNoTerm
                               : scratch_.add(std::string_view(text));
      if (QueryTerms::is_loose(loose)) pool_.push_back(loose);
    }
  }

  static std::string query_with(const std::string& expression) {
    return "SELECT * { ?a ?b 0 FILTER(" + expression + ") }";
  }

  /// Its variables are ?a and ?b.
  static algebra::Expression parse(const std::string& expression) {
    return sparql::syntax::parse_query(query_with(expression)).select.where.filters.at(0);
  }

  std::string show(TermId id) { return id == kNoTerm ? "UNDEF" : std::string(terms_.text(id)); }

  std::size_t pick(std::size_t count) { return random_() % count; }

  /// Terms from a short stretch of the pool, so mostly of one type, or from all of it.
  std::vector<TermId> any_column(std::size_t size) {
    const std::size_t width = pick(4) == 0 ? pool_.size() : 1 + pick(25);
    const std::size_t first = pick(pool_.size() - width + 1);
    std::vector<TermId> column(size);
    for (TermId& id : column) id = pool_[first + pick(width)];
    return column;
  }

  std::shared_ptr<const rdf_store::Snapshot> snapshot_ = rdf_store::Store::temporary().snapshot();
  support::MemoryBudget budget_;
  support::Cancellation cancellation_;
  support::Warnings warnings_;
  QueryTerms terms_{*snapshot_, budget_};
  QueryTerms::Scratch scratch_{terms_};
  Environment environment_{terms_, cancellation_, budget_, warnings_, ""};
  std::vector<TermId> pool_{kNoTerm};  ///< each text as a canonical id, and as a loose one
  std::mt19937_64 random_{1};
};

}  // namespace pathfinder::query::functions
