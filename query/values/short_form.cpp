#include "query/values/short_form.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "rdf_store/vocabulary.hpp"
#include "support/source_text.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query {
namespace {

namespace vocabulary = rdf_store::vocabulary;

/// Whether a query can spell this after a prefix with no escape.
bool is_local_name(std::string_view name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || !absl::ascii_isascii(c) || c == '_' || c == '-' || c == '.' ||
           c == ':' || c == '%';
  };
  return std::all_of(name.begin(), name.end(), allowed) && !name.starts_with('-') &&
         !name.starts_with('.') && !name.ends_with('.');
}

}  // namespace

Numeral numeral_of(std::string_view text) noexcept {
  const auto skip_one_of = [&](std::string_view bytes) {
    const bool found = !text.empty() && bytes.find(text.front()) != std::string_view::npos;
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto skip_digits = [&] {
    const std::size_t size = text.size();
    while (!text.empty() && absl::ascii_isdigit(text.front())) text.remove_prefix(1);
    return text.size() < size;
  };

  skip_one_of("+-");
  const bool whole = skip_digits();
  const bool point = skip_one_of(".");
  const bool fraction = skip_digits();
  if (!whole && !fraction) return Numeral::kNone;
  if (text.empty())
    return !point ? Numeral::kInteger : fraction ? Numeral::kDecimal : Numeral::kNone;
  if (!skip_one_of("eE")) return Numeral::kNone;
  skip_one_of("+-");
  return skip_digits() && text.empty() ? Numeral::kDouble : Numeral::kNone;
}

bool can_stand_bare(const TermParts& term) noexcept {
  if (term.datatype == vocabulary::kXsdInteger) return numeral_of(term.value) == Numeral::kInteger;
  if (term.datatype == vocabulary::kXsdDecimal) return numeral_of(term.value) == Numeral::kDecimal;
  if (term.datatype == vocabulary::kXsdDouble) return numeral_of(term.value) == Numeral::kDouble;
  return term.datatype == vocabulary::kXsdBoolean &&
         (term.value == "true" || term.value == "false");
}

ShortForm::ShortForm(const Prefixes& prefixes) {
  const auto add_if_new = [&](std::string_view name, std::string_view iri) {
    const auto same_name = [&](const auto& prefix) { return prefix.first == name; };
    if (std::none_of(prefixes_.begin(), prefixes_.end(), same_name))
      prefixes_.emplace_back(name, iri);
  };
  // Of two declarations of one name, the later holds.
  for (auto it = prefixes.rbegin(); it != prefixes.rend(); ++it) add_if_new(it->first, it->second);
  add_if_new("xsd", vocabulary::kXsd);
  std::stable_sort(prefixes_.begin(), prefixes_.end(),
                   [](const auto& a, const auto& b) { return a.second.size() > b.second.size(); });
}

std::string ShortForm::of(std::string_view text) const {
  const TermParts term(text);
  if (term.kind == TermParts::Kind::kIri) return support::terminal_safe(of_iri(term.value));
  if (can_stand_bare(term)) return std::string(term.value);
  if (term.datatype.empty()) return support::terminal_safe(text);
  return support::terminal_safe('"' + std::string(term.value) + "\"^^" + of_iri(term.datatype));
}

std::string ShortForm::brief(std::string_view text) const {
  constexpr std::size_t kLongest = 200;
  return text.size() <= kLongest ? of(text) : support::terminal_safe(support::excerpt(text));
}

std::string ShortForm::of_iri(std::string_view iri) const {
  for (const auto& [name, space] : prefixes_) {
    if (iri.starts_with(space) && is_local_name(iri.substr(space.size()))) {
      return (name + ':').append(iri.substr(space.size()));
    }
  }
  return '<' + std::string(iri) + '>';
}

}  // namespace pathfinder::query
