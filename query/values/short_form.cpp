#include "query/values/short_form.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "rdf_store/prefix_map.hpp"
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

ShortForm::ShortForm(const Prefixes& prefixes) : stored_(prefixes.stored) {
  // Of two declarations of one name, the later holds.
  for (auto it = prefixes.declared.rbegin(); it != prefixes.declared.rend(); ++it) {
    if (!is_declared(it->first)) prefixes_.push_back(*it);
  }
  const bool xsd_is_stored = stored_ != nullptr && stored_->iri_of("xsd") != nullptr;
  if (!is_declared("xsd") && !xsd_is_stored) prefixes_.emplace_back("xsd", vocabulary::kXsd);
  std::stable_sort(prefixes_.begin(), prefixes_.end(),
                   [](const auto& a, const auto& b) { return a.second.size() > b.second.size(); });
}

std::string ShortForm::of(std::string_view text) const {
  const TermParts term(text);
  if (term.kind == TermParts::Kind::kIri) return support::terminal_safe(of_iri(term.value));
  if (term.kind == TermParts::Kind::kTriple) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    std::string triple;
    rdf_store::append_triple_text({of(subject), of(predicate), of(object)}, triple);
    return triple;
  }
  if (can_stand_bare(term)) return std::string(term.value);
  if (term.datatype.empty()) return support::terminal_safe(text);
  return support::terminal_safe('"' + std::string(term.value) + "\"^^" + of_iri(term.datatype));
}

std::string ShortForm::brief(std::string_view text) const {
  constexpr std::size_t kLongest = 200;
  return text.size() <= kLongest ? of(text) : support::terminal_safe(support::excerpt(text));
}

std::string ShortForm::of_iri(std::string_view iri) const {
  const auto with = [iri](const auto& prefix) {
    return (prefix.first + ':').append(iri.substr(prefix.second.size()));
  };
  const auto fits = [this](std::string_view name, std::string_view rest) {
    return is_local_name(rest) && !is_declared(name);
  };
  const auto* const stored = stored_ != nullptr ? stored_->shorten(iri, fits) : nullptr;
  for (const auto& prefix : prefixes_) {
    const std::string& space = prefix.second;
    if (stored != nullptr && stored->second.size() > space.size()) break;
    if (iri.starts_with(space) && is_local_name(iri.substr(space.size()))) return with(prefix);
  }
  return stored != nullptr ? with(*stored) : '<' + std::string(iri) + '>';
}

bool ShortForm::is_declared(std::string_view name) const {
  return std::ranges::any_of(prefixes_, [&](const auto& prefix) { return prefix.first == name; });
}

}  // namespace pathfinder::query
