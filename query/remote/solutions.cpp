#include "query/remote/solutions.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>

#include "query/remote/solutions_builder.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::remote {
namespace {

using rdf_store::Term;

[[noreturn]] void refuse(std::string_view what, std::string_view text) {
  constexpr std::size_t kShown = 100;
  throw support::InputError(
      fmt::format("{}: \"{}\"", what, support::terminal_safe(text.substr(0, kShown))));
}

std::string_view checked_iri(std::string_view iri) {
  const auto fits = [](unsigned char byte) {
    return support::is_iri_byte(static_cast<char>(byte)) || rdf_store::is_escaped_in_iri(byte);
  };
  if (!std::ranges::all_of(iri, fits)) refuse("this is no IRI", iri);
  return iri;
}

bool is_language_tag(std::string_view tag) {
  return absl::ascii_isalpha(tag.front()) && tag.back() != '-' &&
         tag.find("--") == std::string_view::npos &&
         std::ranges::all_of(tag, [](char c) { return absl::ascii_isalnum(c) || c == '-'; });
}

}  // namespace

SolutionsBuilder::SolutionsBuilder(support::MemoryBudget& budget)
    : solutions_{.cells = std::pmr::vector<std::pmr::string>(&budget)},
      columns_(&budget),
      blanks_(&budget),
      names_(budget) {}

void SolutionsBuilder::add_variable(std::string_view name) {
  if (solutions_.row_count > 0) refuse("a variable is declared after the first result", name);
  if (number_of(name, columns_) == solutions_.variables.size()) {
    solutions_.variables.emplace_back(name);
  }
}

void SolutionsBuilder::add_row() {
  ++solutions_.row_count;
  solutions_.cells.resize(solutions_.row_count * columns_.size());
}

void SolutionsBuilder::bind(std::string_view variable, std::string_view text) {
  const auto column = columns_.find(std::string(variable));
  if (column == columns_.end()) refuse("a variable is bound but not declared", variable);
  if (solutions_.row_count == 0) refuse("a variable is bound outside a result", variable);
  const std::size_t row_start = solutions_.cells.size() - columns_.size();
  solutions_.cells[row_start + column->second] = text;
}

std::string SolutionsBuilder::text_of(const DescribedTerm& term) {
  return rdf_store::to_text(checked(term));
}

std::string SolutionsBuilder::text_of_triple(const rdf_store::TripleTexts& parts) {
  const auto [subject, predicate, object] = parts;
  if (subject.empty() || predicate.empty() || object.empty()) {
    throw support::InputError("a triple term lacks its subject, its predicate or its object");
  }
  if (!rdf_store::is_iri_text(subject) && !subject.starts_with("_:")) {
    refuse("this cannot be the subject of a triple term", subject);
  }
  if (!rdf_store::is_iri_text(predicate)) {
    refuse("this cannot be the predicate of a triple term", predicate);
  }
  std::size_t depth = 1;
  for (std::string_view inner = object; rdf_store::is_triple_text(inner); ++depth) {
    inner = rdf_store::split_triple_text(inner)[2];
  }
  if (depth > rdf_store::kMaxTripleNesting) {
    throw support::InputError(fmt::format("its triple terms are nested deeper than the limit of {}",
                                          rdf_store::kMaxTripleNesting));
  }
  std::string text;
  rdf_store::append_triple_text(parts, text);
  return text;
}

Term SolutionsBuilder::checked(const DescribedTerm& term) {
  if (term.type == "uri") return Term::iri(std::string(checked_iri(term.value)));
  if (term.type == "bnode") return Term::blank(fmt::format("b{}", number_of(term.value, blanks_)));
  // "typed-literal" is from a draft of the JSON format; Virtuoso still writes it.
  if (term.type != "literal" && term.type != "typed-literal") {
    refuse("this kind of term is unknown", term.type);
  }
  if (term.language.empty()) {
    return Term::literal(std::string(term.value), checked_iri(term.datatype));
  }
  if (!is_language_tag(term.language)) refuse("this is no language tag", term.language);
  std::string language(term.language);
  if (!term.direction.empty()) {
    if (term.direction != "ltr" && term.direction != "rtl")
      refuse("this is no base direction", term.direction);
    language.append("--") += term.direction;
  }
  return Term::tagged(std::string(term.value), std::move(language));
}

std::size_t SolutionsBuilder::number_of(std::string_view name, Numbers& numbers) {
  const auto [entry, is_new] = numbers.try_emplace(std::string(name), numbers.size());
  if (is_new) names_.grow(name.size());
  return entry->second;
}

Solutions read_solutions(std::string_view bytes, const support::Cancellation& cancellation,
                         support::MemoryBudget& budget) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (bytes.starts_with(kByteOrderMark)) bytes.remove_prefix(kByteOrderMark.size());
  bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));

  SolutionsBuilder builder(budget);
  if (bytes.starts_with('{')) {
    read_json(bytes, builder, cancellation, budget);
  } else if (bytes.starts_with('<')) {
    read_xml(bytes, builder, cancellation);
  } else {
    refuse("it is neither SPARQL JSON nor SPARQL XML", bytes);
  }
  return std::move(builder).finish();
}

}  // namespace pathfinder::query::remote
