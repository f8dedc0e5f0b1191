#include "query/functions/ill_typed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "query/functions/datatype.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/source_text.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

/// The first of these that a datatype reads is its example.
constexpr std::string_view kExamples[] = {"true",
                                          "1.5",
                                          "42",
                                          "-42",
                                          "2000-12-31T23:59:00",
                                          "2000-12-31T23:59:00Z",
                                          "2000-12-31",
                                          "23:59:00",
                                          "2000-12",
                                          "2000",
                                          "--12-31",
                                          "--12",
                                          "---31",
                                          "P1Y6M",
                                          "P2DT12H"};

bool reads(const Datatype& datatype, std::string_view lexical) {
  return !std::holds_alternative<std::monostate>(datatype.parse(lexical));
}

std::string how_to_mend(std::string_view lexical, const Datatype& datatype) {
  std::string advice;
  for (const std::string_view example : kExamples) {
    if (!reads(datatype, example)) continue;
    advice = fmt::format("write it as in \"{}\"^^xsd:{}", example, datatype.name);
    break;
  }
  for (const Datatype& other : datatypes()) {
    if (other.base.index() == datatype.base.index() && reads(other, lexical)) {
      return fmt::format("give it the type xsd:{}, or {}", other.name, advice);
    }
  }
  return advice;
}

/// As xsd:datetime is, and xsd:date under a prefix with "https" or without its "#".
std::optional<TypeFault> find_misspelling(std::string_view iri) {
  using rdf_store::vocabulary::kXsd;
  constexpr std::string_view kMark = "www.w3.org/2001/XMLSchema";
  const std::size_t mark = iri.find(kMark);
  if (mark == std::string_view::npos) return {};
  std::string_view name = iri.substr(mark + kMark.size());
  if (name.starts_with('#') || name.starts_with('/')) name.remove_prefix(1);
  std::vector<std::string_view> names{"string"};
  for (const Datatype& known : datatypes()) names.push_back(known.name);
  auto near = std::ranges::find(names, name);
  if (near == names.end()) {
    near = std::ranges::find_if(names,
                                [&](auto known) { return support::within_one_slip(name, known); });
  }
  if (near == names.end()) return {};
  return TypeFault{fmt::format("the datatype <{}> is unknown, so this literal has no value",
                               support::excerpt(iri)),
                   fmt::format("did you mean <{}{}>?", kXsd, *near)};
}

}  // namespace

std::optional<TypeFault> find_type_fault(std::string_view lexical, std::string_view datatype) {
  const Datatype* known = find_datatype(datatype);
  if (known == nullptr) return find_misspelling(datatype);
  if (reads(*known, lexical)) return {};
  return TypeFault{fmt::format("\"{}\" is not a valid xsd:{}, so it has no value to compare",
                               support::excerpt(lexical), known->name),
                   how_to_mend(lexical, *known)};
}

}  // namespace pathfinder::query::functions
