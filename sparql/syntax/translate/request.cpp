#include "sparql/syntax/translate/request.hpp"

#include <fmt/core.h>

#include <charconv>
#include <limits>
#include <utility>

#include "parsing/limits.hpp"
#include "query/functions/ill_typed.hpp"
#include "rdf_store/vocabulary.hpp"
#include "sparql/syntax/escapes.hpp"
#include "sparql/syntax/translate/prefix_advice.hpp"
#include "sparql/syntax/unknown_prefix.hpp"
#include "sparql/syntax/version.hpp"
#include "support/iri.hpp"

namespace pathfinder::sparql::syntax {
namespace {

namespace vocabulary = rdf_store::vocabulary;
using rdf_store::Term;

constexpr std::size_t kBytesPerPlace = 2 * sizeof(algebra::TermPlaces::Entry);

std::string_view datatype_of_number(std::string_view text) {
  if (text.find_first_of("eE") != std::string_view::npos) return vocabulary::kXsdDouble;
  return text.find('.') != std::string_view::npos ? vocabulary::kXsdDecimal
                                                  : vocabulary::kXsdInteger;
}

}  // namespace

Request::Request(const support::SourceText& source, std::string_view base, Unresolved unresolved,
                 support::MemoryBudget& budget, const support::Cancellation& cancellation,
                 support::Warnings& warnings, const rdf_store::PrefixMap* stored)
    : source_(source),
      base_(base),
      unresolved_(unresolved),
      stored_(stored),
      memory_(budget),
      cancellation_(cancellation),
      warnings_(warnings) {}

bool Request::declare(Syntax node) {
  if (node.is(Rule::kBase)) {
    base_ = iri(node[1]);
    return true;
  }
  if (node.is(Rule::kVersion)) {
    check_version(node[1]);
    return true;
  }
  if (!node.is(Rule::kPrefix)) return false;

  std::string name = unescape_name(node[1].text());
  if (name.find(':') + 1 != name.size()) fail(node[1], "a prefix ends with its only colon");
  name.pop_back();
  charge(node, 2 * (name.size() + sizeof(query::PrefixList::value_type)));
  const auto [place, is_new] = place_of_prefix_.try_emplace(name, prefixes_.size());
  if (is_new) prefixes_.emplace_back(std::move(name), "");
  prefixes_[place->second].second = iri(node[2]);
  return true;
}

query::PrefixList Request::prefixes_for_messages(Syntax operation) {
  if (copied_prefix_bytes_ > support::kMebibyte) return {};
  std::size_t bytes = prefixes_.size() * sizeof(query::PrefixList::value_type);
  for (const auto& [name, iri] : prefixes_) bytes += name.size() + iri.size();
  charge(operation, bytes);
  copied_prefix_bytes_ += bytes;
  return prefixes_;
}

std::string Request::iri(Syntax node) {
  make_room_to_copy(node);
  std::string iri = node.is(Token::kA)     ? std::string(vocabulary::kRdfType)
                    : node.is(Token::kIri) ? resolve(node)
                                           : expand(node);
  charge(node, iri.size() + (places_ ? kBytesPerPlace : 0));
  if (places_) places_->add_iri(iri, place_of(node));
  return iri;
}

std::string Request::resolve(Syntax node) {
  std::string iri = unescape_iri(node.text(), source_);
  if (support::is_absolute_iri(iri)) return iri;
  if (unresolved_ == Unresolved::kRefuse && !support::is_absolute_iri(base_)) {
    fail(node, "this IRI is relative, and there is no base to resolve it against",
         "write it in full, or add BASE <http://example.org/> at the top");
  }
  charge(node, base_.size());  // the work, even where the result is short
  return support::resolve_iri(base_, iri);
}

const std::string& Request::declare_as_stored(Syntax node, const std::string& prefix) {
  const std::string* const iri = stored_ != nullptr ? stored_->iri_of(prefix) : nullptr;
  if (iri == nullptr) {
    throw UnknownPrefix(source_.diagnose(
        place_of(node), fmt::format("the prefix {}: is not declared", support::excerpt(prefix)),
        advice_on_prefix(prefix, stored_)));
  }
  charge(node, 2 * (prefix.size() + iri->size() + sizeof(query::PrefixList::value_type)));
  place_of_prefix_.emplace(prefix, prefixes_.size());
  return prefixes_.emplace_back(prefix, *iri).second;
}

std::string Request::expand(Syntax node) {
  const std::string name = unescape_name(node.text());
  const std::string prefix = name.substr(0, name.find(':'));
  std::string iri;
  if (const auto place = place_of_prefix_.find(prefix); place != place_of_prefix_.end()) {
    iri = prefixes_[place->second].second;
  } else if (prefix == "path") {
    iri = vocabulary::kPathNamespace;
  } else {
    iri = declare_as_stored(node, prefix);
  }
  return iri.append(name, prefix.size() + 1);
}

Term Request::constant(Syntax node) {
  if (is_iri(node) || node.is(Token::kA)) return Term::iri(iri(node));
  Term term = literal(node);
  if (places_) {
    charge(node, kBytesPerPlace);
    places_->add_literal(term, place_of(node));
  }
  if (node.is(Rule::kQuoted) && !term.datatype.empty()) warn_if_ill_typed(node, term);
  return term;
}

void Request::note_constant(Syntax node, const Term& triple_term) {
  charge(node, triple_term.value.size() + kBytesPerPlace);
  if (places_) places_->add_literal(triple_term, place_of(node));
}

void Request::check_version(Syntax label) {
  if (label.text().starts_with(R"(""")") || label.text().starts_with("'''")) {
    fail(label, "a version stands in one pair of quotes", R"(as in VERSION "1.2")");
  }
  if (!is_known_version(string(label))) warn(label, kUnknownVersion, kKnownVersions);
}

std::string Request::language(Syntax tag) const {
  const std::string_view both = tag.text().substr(1);
  const std::string_view direction = rdf_store::Language(both).direction;
  if (!direction.empty() && direction != "ltr" && direction != "rtl") {
    fail(tag, "this base direction is unknown", "write --ltr or --rtl, in lower case");
  }
  return std::string(both);
}

void Request::warn_if_ill_typed(Syntax node, const Term& literal) const {
  if (!warnings_.wants(place_of(node))) return;
  if (const auto fault = query::functions::find_type_fault(literal.value, literal.datatype)) {
    warn(node, fault->problem, fault->advice);
  }
}

Term Request::literal(Syntax node) {
  make_room_to_copy(node);
  switch (node.token()) {
    case Token::kTrue:
      return Term::literal("true", vocabulary::kXsdBoolean);
    case Token::kFalse:
      return Term::literal("false", vocabulary::kXsdBoolean);
    case Token::kInteger:
    case Token::kFraction:
    case Token::kSignedNumber:
      return Term::literal(std::string(node.text()), datatype_of_number(node.text()));
    default:
      break;
  }
  std::string lexical = string(node[0]);
  if (node.has_one_child()) return Term::literal(std::move(lexical));
  if (node[1].is(Token::kLanguageTag)) return Term::tagged(std::move(lexical), language(node[1]));
  return Term::literal(std::move(lexical), iri(node[2]));
}

std::string Request::string(Syntax node) {
  make_room_to_copy(node);
  return unescape_string(node.text(), source_);
}

void Request::make_room_to_copy(Syntax token) {
  constexpr std::size_t kCopies = 2;
  const std::size_t size = token.text().size();
  if (size > longest_token_) charge(token, kCopies * (size - std::exchange(longest_token_, size)));
}

void Request::begin_query() {
  places_.emplace();
  charged_before_query_ = memory_.size();
}

void Request::end_query(algebra::Query& query) {
  query.places = *std::exchange(places_, std::nullopt);
  query.bytes = source_.text().size() + memory_.size() - charged_before_query_;
}

void Request::charge(Syntax node, std::size_t bytes) {
  cancellation_.check();
  parsing::check_expanded_size(memory_.size() + bytes, node.text(), source_);
  memory_.grow(bytes);
}

std::uint64_t whole_number(Syntax node) noexcept {
  const std::string_view digits = node.text();
  std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

}  // namespace pathfinder::sparql::syntax
