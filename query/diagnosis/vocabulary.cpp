#include "query/diagnosis/vocabulary.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <span>
#include <utility>

#include "rdf_store/prefix_map.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using rdf_store::Permutation;
using rdf_store::Term;
using rdf_store::TermId;

/// With more predicates than this, their names are guessed and not read.
constexpr std::uint64_t kMostListedPredicates = 1000;
constexpr std::size_t kLongestTerm = 1000;
constexpr std::size_t kMostPrefixes = 32;

/// The query's own, the store's, and `space` as it is often mistyped.
std::vector<std::string> other_namespaces(const std::string& space, const Prefixes& prefixes) {
  std::vector<std::string> spaces{space + '/', space + '#'};
  if (space.starts_with("http:")) spaces.push_back("https" + space.substr(4));
  if (space.starts_with("https:")) spaces.push_back("http" + space.substr(5));
  if (space.ends_with('/') || space.ends_with('#')) {
    spaces.push_back(space.substr(0, space.size() - 1) + (space.back() == '/' ? '#' : '/'));
  }
  std::size_t taken = 0;
  const auto take_from = [&](const auto& list) {
    for (auto it = list.begin(); it != list.end() && taken < kMostPrefixes; ++it, ++taken) {
      spaces.push_back(it->second);
    }
  };
  take_from(prefixes.declared);
  if (prefixes.stored != nullptr) take_from(prefixes.stored->table());
  return spaces;
}

/// The likeliest first.
std::vector<Term> guesses_for(const Term& term, const Prefixes& prefixes, bool with_letters) {
  const bool is_iri = term.kind == Term::Kind::kIri;
  const std::string name(is_iri ? support::local_name(term.value) : term.value);
  const std::string space = term.value.substr(0, term.value.size() - name.size());
  std::vector<Term> guesses = is_iri ? std::vector<Term>() : other_literal_kinds(term);
  const auto add_names = [&](const std::vector<std::string>& names) {
    for (const std::string& other : names) guesses.emplace_back(term).value = space + other;
  };
  if (!term.datatype.empty()) return guesses;
  add_names(other_cases(name));
  for (std::string& other :
       is_iri ? other_namespaces(space, prefixes) : std::vector<std::string>()) {
    guesses.push_back(Term::iri(other.append(name)));
  }
  if (name.size() > 2 && name.size() <= support::kLongestWord) {
    add_names(support::one_slip_from(name, with_letters && support::is_word(name)));
  }
  return guesses;
}

}  // namespace

std::vector<std::string> other_cases(const std::string& name) {
  if (name.empty()) return {};
  std::string flipped = name;
  flipped[0] =
      absl::ascii_isupper(name[0]) ? absl::ascii_tolower(name[0]) : absl::ascii_toupper(name[0]);
  std::string capitalised = absl::AsciiStrToLower(name);
  capitalised[0] = absl::ascii_toupper(name[0]);
  return {flipped, absl::AsciiStrToLower(name), capitalised, absl::AsciiStrToUpper(name)};
}

std::vector<Term> other_literal_kinds(const Term& literal) {
  namespace vocabulary = rdf_store::vocabulary;
  std::vector<Term> kinds{Term::literal(literal.value), Term::tagged(literal.value, "en")};
  for (const std::string_view type :
       {"integer", "decimal", "double", "int", "boolean", "date", "dateTime", "gYear", "anyURI"}) {
    kinds.push_back(Term::literal(literal.value, std::string(vocabulary::kXsd).append(type)));
  }
  return kinds;
}

bool Vocabulary::has(std::string_view text, Role role) {
  const std::optional<TermId> id = reader_.find(text);
  if (!id) return false;
  if (role == Role::kPart) return true;
  if (role == Role::kGraph) return snapshot_.has_graph(*id);
  if (role == Role::kPredicate) return snapshot_.counts(*id).quads > 0;
  return snapshot_.estimate(Permutation::kSpo, {&*id, 1}) > 0 ||
         snapshot_.estimate(Permutation::kOps, {&*id, 1}) > 0;
}

std::optional<std::string> Vocabulary::find_near(const RequiredTerm& missing,
                                                 const Prefixes& prefixes) {
  const auto& [term, role] = missing;
  if (term.kind == Term::Kind::kTriple || term.value.size() > kLongestTerm) return {};
  const bool is_listed = role == Role::kPredicate && term.kind == Term::Kind::kIri &&
                         snapshot_.predicate_count() <= kMostListedPredicates;
  if (auto near = is_listed ? near_predicate(term.value) : std::nullopt) return near;
  const bool with_letters = !is_listed && snapshot_.id_bound() <= kMostTermsForLetters;
  return first_used(guesses_for(term, prefixes, with_letters), role);
}

/// The same local name in any namespace, or else one that is a slip away; the most used first.
std::optional<std::string> Vocabulary::near_predicate(std::string_view iri) {
  const std::string_view name = support::local_name(iri);
  std::optional<std::string> best;
  std::pair<bool, std::uint64_t> best_rank;
  for (const auto& [predicate, counts] : snapshot_.predicates()) {
    const std::string_view text = reader_.text(predicate);
    const std::string_view other = support::local_name(text.substr(0, text.size() - 1));
    const std::pair rank(other == name, counts.quads);
    const bool is_near =
        rank.first || (support::is_word(name) && support::within_one_slip(name, other));
    if (!is_near || rank <= best_rank) continue;
    best = text;
    best_rank = rank;
  }
  return best;
}

std::optional<std::string> Vocabulary::first_used(const std::vector<Term>& candidates, Role role) {
  std::string text;
  for (const Term& candidate : candidates) {
    cancellation_.check();
    text.clear();
    rdf_store::append_text(candidate, text);
    if (has(text, role)) return text;
  }
  return {};
}

}  // namespace pathfinder::query::diagnosis
