#include "loader/read/serd_feed.hpp"

#include <fmt/core.h>

#include <utility>

#include "loader/read/nesting.hpp"
#include "loader/read/tokens.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kTermsOfTriple = 3;
constexpr const char* kUnclosed = "expected the ')>>' that ends a triple term after three terms";

}  // namespace

bool SerdFeed::next_token() {
  if (previous_ == Token::kNone && scanner_.accept("VERSION")) skip_version();
  ended_ = scanner_.at_end();
  if (ended_) return false;
  if (previous_ == Token::kDot) throw scanner_.fault("a line holds one statement only");
  place_ = scanner_.rest();
  previous_ = read_token();
  return true;
}

void SerdFeed::skip_version() {
  if (scanner_.peek() != '"' || scanner_.sees_long_string()) {
    throw scanner_.fault("expected the version in double quotes, as in VERSION \"1.2\"");
  }
  std::string version;
  scanner_.take_string(version);
  if (!scanner_.at_end()) throw scanner_.fault("VERSION has a line of its own, with no '.'");
}

SerdFeed::Token SerdFeed::read_token() {
  if (scanner_.sees("<<(")) return open_triple_term();
  if (scanner_.sees(")>>")) return close_triple_term();
  if (scanner_.sees("<") && !scanner_.sees("<<")) return read_iri();
  if (scanner_.sees("\"") && !scanner_.sees_long_string()) return read_string();
  if (scanner_.sees("_:") && previous_ != Token::kCarets) {
    count_term();
    return give(" ", scanner_.take_label());
  }
  if (previous_ == Token::kString) {
    if (scanner_.sees("@")) return give("", scanner_.take_language());
    if (scanner_.sees("^^")) return give("", scanner_.take(2), Token::kCarets);
  }
  if (!scanner_.sees(".") || number_size(scanner_.rest()) > 0) throw foreign_token();
  if (depth_ > 0) throw scanner_.fault(kUnclosed);
  return give(" ", scanner_.take(1), Token::kDot);
}

SerdFeed::Token SerdFeed::read_iri() {
  const bool is_datatype = previous_ == Token::kCarets;
  if (!is_datatype) count_term();
  const std::string_view token = scanner_.take_iri();
  std::string checked;
  scanner_.unescape_iri(token, checked);
  return give(is_datatype ? "" : " ", token);  // Serd allows no space behind `^^`
}

SerdFeed::Token SerdFeed::read_string() {
  if (terms_ < kTermsOfTriple - 1) throw scanner_.fault("a literal can only be an object");
  count_term();
  const std::string_view token = scanner_.take_short_string();
  std::string checked;
  scanner_.respell(token, checked);
  return give(" ", token, Token::kString);
}

SerdFeed::Token SerdFeed::open_triple_term() {
  if (terms_ != kTermsOfTriple - 1) throw scanner_.fault("a triple term can only be an object");
  if (++depth_ > rdf_store::kMaxTripleNesting) throw scanner_.fault(describe_deep_triple_term());
  terms_ = 0;
  scanner_.take(3);
  return give(" _:t .", {});
}

SerdFeed::Token SerdFeed::close_triple_term() {
  if (depth_ == 0) throw scanner_.fault("this ')>>' has no '<<(' before it");
  if (terms_ != kTermsOfTriple || previous_ == Token::kCarets) {
    throw scanner_.fault("a triple term needs a subject, a predicate and an object");
  }
  --depth_;
  scanner_.take(3);
  return give("", {});
}

SerdFeed::Token SerdFeed::give(std::string_view inserted, std::string_view token, Token kind) {
  inserted_ = inserted;
  token_ = token;
  return kind;
}

void SerdFeed::count_term() {
  if (++terms_ <= kTermsOfTriple) return;
  if (depth_ > 0) throw scanner_.fault(kUnclosed);
  if (format_ == RdfFormat::kNTriples) {
    throw scanner_.fault(
        "a triple has three terms, and then a '.'\n  if this is N-Quads, give --format nq");
  }
}

Fault SerdFeed::foreign_token() const {
  const std::string_view rest = scanner_.rest();
  if (depth_ > 0 && (rest.starts_with(')') || rest.starts_with('>'))) {
    return scanner_.fault(kUnclosed);
  }
  if (rest.starts_with("_:")) return scanner_.fault("expected a datatype IRI");
  if (rest.starts_with("<<")) return turtle_only("<< >>; a triple term is <<( s p o )>>");
  if (rest.starts_with('~') || rest.starts_with("{|")) return turtle_only("annotations");
  if (rest.starts_with('\'')) return turtle_only("single quotes");
  if (rest.starts_with('"')) return turtle_only("triple quotes");
  if (rest.starts_with('@')) return turtle_only("directives");
  if (number_size(rest) > 0) return turtle_only("bare numbers");
  if (word_size(rest) > 0 || rest.starts_with(':')) {
    return turtle_only("prefixed names or bare words");
  }
  if (std::string_view(";,[](){}").find(rest.front()) != std::string_view::npos) {
    return turtle_only(fmt::format("'{}'", rest.front()));
  }
  return scanner_.unexpected_character();
}

Fault SerdFeed::turtle_only(std::string_view feature) const {
  return scanner_.fault(fmt::format("{} has no {}\n  if this is Turtle, give --format ttl",
                                    title_of(format_), feature));
}

Fault SerdFeed::fault(std::string cause) const {
  return ended_ ? scanner_.fault(std::move(cause)) : scanner_.fault_in(place_, std::move(cause));
}

}  // namespace pathfinder::loader
