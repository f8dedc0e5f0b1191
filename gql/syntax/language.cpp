// Tells GQL from SPARQL. Each rule for GQL asks for something that no SPARQL text starts with.

#include <absl/strings/ascii.h>

#include <algorithm>
#include <initializer_list>
#include <string>

#include "gql/syntax/parser.hpp"
#include "support/spelling.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::gql::syntax {
namespace {

/// Takes SPARQL's spaces and comments, and then all that could be one of its keywords or prefixed
/// names, or else one character.
std::string_view take_word(std::string_view& text) {
  while (!text.empty() && (absl::ascii_isspace(text[0]) || text[0] == '#')) {
    text.remove_prefix(text[0] == '#' ? std::min(text.find_first_of("\r\n"), text.size()) : 1);
  }
  const auto* end = std::ranges::find_if_not(text, [](unsigned char byte) {
    return absl::ascii_isalnum(byte) || byte >= 0x80 ||
           std::string_view("_-.:\\").find(byte) != std::string_view::npos;
  });
  const std::string_view word = text.substr(0, std::max<std::size_t>(end - text.begin(), 1));
  text.remove_prefix(word.size());
  return word;
}

/// A short word is too near to others for a slip in it to be told.
bool resembles(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::ranges::any_of(keywords, [word](std::string_view keyword) {
    return keyword.size() > 3 ? support::within_one_slip(word, keyword)
                              : support::same_ignoring_case(word, keyword);
  });
}

bool starts_as_gql(std::string_view text) {
  const std::string_view first = take_word(text);
  const std::string_view second = take_word(text);
  const std::string_view third = take_word(text);
  if (first == "/" || first == "(" || first.starts_with("--")) return true;
  if (resembles(first,
                {"MATCH", "OPTIONAL", "RETURN",  "UNWIND", "MERGE",  "CALL",   "FOREACH",  "FOR",
                 "LET",   "FILTER",   "FINISH",  "SET",    "REMOVE", "DETACH", "NODETACH", "USE",
                 "SHOW",  "EXPLAIN",  "PROFILE", "CYPHER", ":begin", ":param"})) {
    return true;
  }
  if (resembles(first, {"CREATE", "INSERT", "DROP"})) {
    return second == "(" || second == "/" || third == "=" ||
           resembles(second, {"INDEX", "CONSTRAINT", "OR", "RANGE", "TEXT", "POINT", "LOOKUP",
                              "FULLTEXT", "VECTOR", "BTREE", "DATABASE", "NODE", "REL"});
  }
  if (resembles(first, {"WITH"})) {
    const bool is_graph = second == "<" || second.find_first_of(":\\") != std::string_view::npos;
    return !is_graph && !second.empty() && second != "?";
  }
  return resembles(first, {"LOAD"}) && resembles(second, {"CSV"});
}

}  // namespace

bool looks_like_gql(std::string_view text) {
  support::TextDecoder decoder(text.substr(0, support::TextDecoder::kHeadSize));
  text.remove_prefix(decoder.mark_size());
  if (decoder.is_utf8()) return starts_as_gql(text);
  constexpr std::size_t kMostDecoded = 1 << 20;  // only comments come before the first words
  std::string decoded;
  decoder.decode(text.substr(0, kMostDecoded), decoded);
  return starts_as_gql(decoded);
}

}  // namespace pathfinder::gql::syntax
