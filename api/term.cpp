#include "api/term.hpp"

#include <algorithm>
#include <utility>

#include "api/boundary.hpp"
#include "support/error.hpp"

namespace pathfinder {
namespace {

/// Whether rdf_store::from_text may be given this text. A program can put anything into a Term.
bool has_shape_of_term(std::string_view text) {
  if (text.starts_with('<')) return text.size() > 1 && text.ends_with('>');
  if (!text.starts_with('"')) return text.starts_with("_:");
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  if (end != text.rfind('"')) return false;
  const std::string_view suffix = text.substr(end + 1);
  return suffix.empty() || suffix.starts_with('@') ||
         (suffix.starts_with("^^<") && suffix.ends_with('>'));
}

[[noreturn]] void refuse_text() {
  throw support::UsageError(
      "only a triple term has parts: its kind is kTriple, and its value is its text in N-Triples");
}

Term part_of(std::string_view text) {
  if (!has_shape_of_term(text)) refuse_text();
  return api::public_term(rdf_store::from_text(text));
}

}  // namespace

Term api::public_term(rdf_store::Term term) {
  using Kind = rdf_store::Term::Kind;
  return {term.kind == Kind::kIri       ? Term::Kind::kIri
          : term.kind == Kind::kBlank   ? Term::Kind::kBlankNode
          : term.kind == Kind::kLiteral ? Term::Kind::kLiteral
                                        : Term::Kind::kTriple,
          std::move(term.value), std::move(term.datatype), std::move(term.language)};
}

std::string Term::language_tag() const { return std::string(rdf_store::Language(language).tag); }

std::string Term::direction() const { return std::string(rdf_store::Language(language).direction); }

std::array<Term, 3> Term::parts() const try {
  constexpr std::ptrdiff_t kFewestSpaces = 4;
  if (kind != Kind::kTriple || !value.starts_with("<<( ") || !value.ends_with(" )>>") ||
      std::ranges::count(value, ' ') < kFewestSpaces) {
    refuse_text();
  }
  const auto [subject, predicate, object] = rdf_store::split_triple_text(value);
  return {part_of(subject), part_of(predicate), part_of(object)};
} catch (...) {
  api::rethrow_as_public();
}

}  // namespace pathfinder
