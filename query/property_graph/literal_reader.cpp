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

TermId LiteralReader::parse(TermId literal, QueryTerms::Scratch& scratch) {
  const TermParts parts(terms_.text(literal));
  if (parts.datatype == vocabulary::kRdfJson) {
    const std::string json = rdf_store::from_text(parts.text).value;
    const support::Reservation charge(terms_.budget(), json.size());
    const std::optional<TermId> value = from_json(json, terms_, scratch);
    return value ? *value : scratch.add(rdf_store::Term::literal(json));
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
