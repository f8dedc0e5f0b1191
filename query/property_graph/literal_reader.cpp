#include "query/property_graph/literal_reader.hpp"

#include <string>

#include "query/functions/datatype.hpp"
#include "query/values/json.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::query {
namespace {

using functions::xsd::Number;
namespace vocabulary = rdf_store::vocabulary;

constexpr std::size_t kCacheSlots = 16'384;
constexpr std::size_t kParsesBeforeCaching = 1024;
constexpr std::size_t kRoomForCaching = 16 * support::kMebibyte;

/// No meaning if the datatype is unknown, or the lexical form is not one of its own.
functions::Meaning meaning_of(const TermParts& literal) {
  const functions::Datatype* datatype = functions::find_datatype(literal.datatype);
  if (datatype == nullptr) return {};
  // Widened as a float, 1.1 would differ from the 1.1 of a query.
  if (datatype->name == "float") datatype = functions::find_datatype(vocabulary::kXsdDouble);
  return datatype->parse(literal.value);
}

}  // namespace

LiteralReader::LiteralReader(QueryTerms& terms)
    : terms_(terms), kinds_(terms.snapshot()), converted_(&terms.budget()) {}

TermId LiteralReader::convert(TermId literal, QueryTerms::Scratch& scratch) {
  if (++parsed_ == kParsesBeforeCaching && terms_.budget().available() >= kRoomForCaching)
    converted_.resize(kCacheSlots);
  if (converted_.empty()) return parse(literal, scratch);
  Converted& slot = converted_[bits_of(literal) % kCacheSlots];
  if (slot.literal == literal) return slot.value;
  const TermId value = parse(literal, scratch);
  if (!QueryTerms::is_loose(value)) slot = {literal, value};
  return value;
}

TermId LiteralReader::with_typed_items(TermId value, QueryTerms::Scratch& scratch) {
  if (!QueryTerms::is_list(value)) return value;
  std::pmr::vector<TermId> items(&terms_.budget());
  for (const TermId item : terms_.items(value)) {
    const auto string_at = [&](std::string_view key) {
      const TermId id = scratch.add(rdf_store::Term::literal(std::string(key)));
      const TermId found = terms_.value_at(item, id).value_or(kNoTerm);
      return found == kNoTerm ? std::string() : terms_.term(found).value;
    };
    const bool has_two_keys = QueryTerms::is_map(item) && terms_.items(item).size() == 4;
    const std::string datatype = has_two_keys ? string_at(kTypeKey) : "";
    items.push_back(
        functions::find_datatype(datatype) == nullptr
            ? with_typed_items(item, scratch)
            : parse(scratch.add(rdf_store::Term::literal(string_at(kValueKey), datatype)),
                    scratch));
  }
  return scratch.add_list(items);
}

TermId LiteralReader::parse(TermId literal, QueryTerms::Scratch& scratch) {
  const TermParts parts(terms_.text(literal));
  if (parts.datatype == vocabulary::kRdfJson) {
    const std::string json = rdf_store::from_text(parts.text).value;
    const support::Reservation charge(terms_.budget(), json.size());
    const std::optional<TermId> value = from_json(json, terms_, scratch);
    if (!value) return scratch.add(rdf_store::Term::literal(json));
    return json.find(kTypeKey) == std::string::npos ? *value : with_typed_items(*value, scratch);
  }
  const functions::Meaning meaning = meaning_of(parts);
  if (std::holds_alternative<std::monostate>(meaning))
    return scratch.add(parts.text.substr(0, parts.value.size() + 2));
  if (!std::holds_alternative<Number>(meaning) && !std::holds_alternative<bool>(meaning))
    return literal;
  return scratch.add(rdf_store::Term::literal(
      functions::canonical_form(meaning),
      std::string(vocabulary::kXsd).append(functions::datatype_of(meaning).name)));
}

}  // namespace pathfinder::query
