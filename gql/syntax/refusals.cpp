#include "gql/syntax/refusals.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <array>
#include <string>

namespace pathfinder::gql::syntax {
namespace {

struct Refusal {
  std::string_view words;    ///< any one of them
  std::string_view subject;  ///< empty for the text itself
  std::string_view cure;
};

/// By the only word.
constexpr auto kClauses = std::to_array<Refusal>({
    {"CALL", "calling a procedure",
     "ask with a query, such as MATCH (n) RETURN DISTINCT labels(n); CALL { ... } runs a subquery"},
    {"LOAD", "LOAD CSV", "`pathfinder load` reads CSV files of nodes and of edges"},
    {"USE SESSION", "", "a store holds one property graph, so leave this out"},
    {"SHOW", "", "`pathfinder info` describes a store, and everything in it is indexed"},
    {"EXPLAIN PROFILE", "", "leave the word out and give --explain, or explain=true over HTTP"},
    {"CYPHER", "", "there is one version and one runtime, so leave this out"},
    {"EXCEPT MINUS", "", "write WHERE NOT EXISTS { ... }"},
    {"INTERSECT", "", "write WHERE EXISTS { ... }"},
    {"OTHERWISE", "", "write UNION, with NOT EXISTS { the first query } in the second"},
    {"START BEGIN COMMIT ROLLBACK", "", "a request is one transaction; a query starts with MATCH"},
    {"GRANT DENY REVOKE ALTER", "", "a store has no users and no schema"},
    {"USING", "USING in this place",
     "a hint follows the pattern of a MATCH; `pathfinder load` reads CSV files"},
    {"KEEP", "", "write the selector before its pattern, as in MATCH ANY SHORTEST (a)-->+(b)"},
    {"SELECT", "", "write MATCH (n:Label) RETURN n.key; SPARQL is another --language, at /sparql"},
});

/// By the word after CREATE or DROP.
constexpr auto kObjects = std::to_array<Refusal>({
    {"CONSTRAINT", "a constraint",
     "leave this statement out; MERGE creates a node only if there is none like it"},
    {"DATABASE COMPOSITE ALIAS GRAPH PROPERTY SCHEMA", "",
     "a store holds one property graph; for another, use another store"},
    {"USER ROLE", "", "a store has no users"},
    {"NODE REL TABLE", "", "labels and types need no declaration; write CREATE (:Label {key: 1})"},
});

template <typename Refusals>
void refuse(const Refusals& refusals, std::string_view word, std::string_view words,
            const support::SourceText& source) {
  for (const Refusal& refusal : refusals) {
    for (const absl::string_view known :
         absl::StrSplit(absl::string_view(refusal.words.data(), refusal.words.size()), ' ')) {
      if (!absl::EqualsIgnoreCase(known, {word.data(), word.size()})) continue;
      const std::string subject = refusal.subject.empty()
                                      ? absl::AsciiStrToUpper(support::excerpt(words))
                                      : std::string(refusal.subject);
      source.fail(words, fmt::format("{} is not supported", subject), refusal.cure);
    }
  }
}

}  // namespace

void refuse_if_unsupported(std::string_view words, const support::SourceText& source) {
  const std::size_t space = words.find_last_of(" \t\r\n/");
  if (space == std::string_view::npos) {
    refuse(kClauses, words, words, source);
  } else {
    refuse(kObjects, words.substr(space + 1), words, source);
  }
}

}  // namespace pathfinder::gql::syntax
