#include "query/property_graph/element_ids.hpp"

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "query/values/term_parts.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query {
namespace {

TermId in_dictionary(std::uint64_t number, const QueryTerms& terms) {
  return number < terms.snapshot().id_bound() ? TermId{number} : kNoTerm;
}

/// Takes any text, and finds an IRI or a blank node.
TermId resource_with_text(std::string_view text, QueryTerms& terms) {
  constexpr std::string_view kBlank = "_:b";
  std::uint64_t number = 0;
  if (text.starts_with(kBlank) &&
      absl::SimpleAtoi(std::string(text.substr(kBlank.size())), &number))
    return in_dictionary(number, terms);
  if (!rdf_store::is_iri_text(text) || !text.ends_with('>')) return kNoTerm;
  return terms.snapshot().find(text).value_or(kNoTerm);
}

TermId triple_with_text(const std::string& text, QueryTerms& terms) {
  const std::vector<std::string> words = absl::StrSplit(text, absl::MaxSplits(' ', 4));
  if (words.size() != 5) return kNoTerm;
  rdf_store::TripleIds parts{};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = resource_with_text(words[i + 1], terms);
    // The number in a label may be that of any term.
    if (parts[i] == kNoTerm || terms.text(parts[i]) != words[i + 1]) return kNoTerm;
  }
  return rdf_store::is_iri_text(words[2]) ? terms.triple(parts) : kNoTerm;
}

}  // namespace

TermId term_with_element_id(TermId value, QueryTerms& terms) {
  if (value == kNoTerm || QueryTerms::is_collection(value)) return kNoTerm;
  const std::string name = terms.term(value).value;
  if (rdf_store::is_triple_text(name)) return triple_with_text(name, terms);
  return resource_with_text(name.starts_with("_:") ? name : rdf_store::iri_text(name), terms);
}

TermId term_with_number(TermId value, QueryTerms& terms) {
  if (value == kNoTerm || QueryTerms::is_collection(value)) return kNoTerm;
  double number = 0;
  const bool is_in_range = absl::SimpleAtod(terms.term(value).value, &number) && number >= 1 &&
                           number < static_cast<double>(terms.snapshot().id_bound());
  return is_in_range ? TermId{static_cast<std::uint64_t>(std::llround(number))} : kNoTerm;
}

}  // namespace pathfinder::query
