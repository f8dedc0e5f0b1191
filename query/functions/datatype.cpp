#include "query/functions/datatype.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "rdf_store/vocabulary.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Duration;
using xsd::Moment;
using xsd::Number;

template <typename Integer>
bool fits(const Meaning& meaning) {
  const xsd::Decimal& value = std::get<Number>(meaning).exact();
  return value >= xsd::Decimal(std::numeric_limits<Integer>::min()) &&
         value <= xsd::Decimal(std::numeric_limits<Integer>::max());
}

template <int... Signs>
bool has_sign(const Meaning& meaning) {
  const int sign = std::get<Number>(meaning).exact().sign();
  return ((sign == Signs) || ...);
}

bool has_zone(const Meaning& meaning) { return std::get<Moment>(meaning).zone.has_value(); }

/// The commonest come first, and a base type before those derived from it.
constexpr Datatype kDatatypes[] = {
    {"decimal", Number::Type::kDecimal},
    {"dateTime", Moment::kDateTime},
    {"double", Number::Type::kDouble},
    {"integer", Number::Type::kInteger},
    {"date", Moment::kDate},
    {"float", Number::Type::kFloat},
    {"boolean", Datatype::Boolean{}},
    {"int", Number::Type::kInteger, fits<std::int32_t>},
    {"long", Number::Type::kInteger, fits<std::int64_t>},
    {"short", Number::Type::kInteger, fits<std::int16_t>},
    {"byte", Number::Type::kInteger, fits<std::int8_t>},
    {"unsignedLong", Number::Type::kInteger, fits<std::uint64_t>},
    {"unsignedInt", Number::Type::kInteger, fits<std::uint32_t>},
    {"unsignedShort", Number::Type::kInteger, fits<std::uint16_t>},
    {"unsignedByte", Number::Type::kInteger, fits<std::uint8_t>},
    {"nonNegativeInteger", Number::Type::kInteger, has_sign<0, 1>},
    {"positiveInteger", Number::Type::kInteger, has_sign<1>},
    {"nonPositiveInteger", Number::Type::kInteger, has_sign<-1, 0>},
    {"negativeInteger", Number::Type::kInteger, has_sign<-1>},
    {"dateTimeStamp", Moment::kDateTime, has_zone},
    {"time", Moment::kTime},
    {"gYear", Moment::kYear},
    {"gYearMonth", Moment::kYearMonth},
    {"gMonth", Moment::kMonth},
    {"gMonthDay", Moment::kMonthDay},
    {"gDay", Moment::kDay},
    {"duration", Duration::Type::kDuration},
    {"yearMonthDuration", Duration::Type::kYearMonth},
    {"dayTimeDuration", Duration::Type::kDayTime},
};

template <typename Parsed>
Meaning meaning_of(std::optional<Parsed> parsed) {
  return parsed ? Meaning(std::move(*parsed)) : Meaning();
}

Meaning parse_boolean(std::string_view lexical) {
  if (lexical == "true" || lexical == "1") return true;
  if (lexical == "false" || lexical == "0") return false;
  return {};
}

Meaning restricted(const Datatype& datatype, Meaning meaning) {
  const bool none = std::holds_alternative<std::monostate>(meaning);
  if (none || (datatype.admits != nullptr && !datatype.admits(meaning))) return {};
  return meaning;
}

}  // namespace

Meaning Datatype::parse(std::string_view lexical) const {
  const support::Overloaded parse_as{
      [&](Boolean) { return parse_boolean(lexical); },
      [&](Number::Type type) { return meaning_of(Number::parse(type, lexical)); },
      [&](Moment::Fields fields) { return meaning_of(Moment::parse(fields, lexical)); },
      [&](Duration::Type type) { return meaning_of(Duration::parse(type, lexical)); }};
  return restricted(*this, std::visit(parse_as, base));
}

Meaning Datatype::cast(const Meaning& meaning) const {
  const support::Overloaded convert{
      [](bool value, Boolean) { return Meaning(value); },
      [](const Number& value, Boolean) { return Meaning(value.to_boolean()); },
      [](bool value, Number::Type type) {
        return meaning_of(Number::integer(value ? 1 : 0).cast(type));
      },
      [](const Number& value, Number::Type type) { return meaning_of(value.cast(type)); },
      [](const Moment& value, Moment::Fields fields) { return meaning_of(value.cast(fields)); },
      [](const Duration& value, Duration::Type type) { return Meaning(value.cast(type)); },
      [](const auto&, const auto&) { return Meaning(); }};
  return restricted(*this, std::visit(convert, meaning, base));
}

std::span<const Datatype> datatypes() noexcept { return kDatatypes; }

const Datatype* find_datatype(std::string_view iri) noexcept {
  if (!iri.starts_with(rdf_store::vocabulary::kXsd)) return nullptr;
  iri.remove_prefix(rdf_store::vocabulary::kXsd.size());
  for (const Datatype& datatype : kDatatypes) {
    if (datatype.name == iri) return &datatype;
  }
  return nullptr;
}

const Datatype& datatype_of(const Meaning& meaning) noexcept {
  const support::Overloaded is_of{
      [](bool, Datatype::Boolean) { return true; },
      [](const Number& value, Number::Type type) { return value.type() == type; },
      [](const Moment& value, Moment::Fields fields) { return value.fields == fields; },
      [](const Duration& value, Duration::Type type) { return value.type == type; },
      [](const auto&, const auto&) { return false; }};
  return *std::find_if(std::begin(kDatatypes), std::end(kDatatypes), [&](const Datatype& datatype) {
    return std::visit(is_of, meaning, datatype.base);
  });
}

std::string canonical_form(const Meaning& meaning) {
  return std::visit(
      support::Overloaded{[](std::monostate) { return std::string(); },
                          [](bool value) { return std::string(value ? "true" : "false"); },
                          [](const auto& value) { return value.canonical(); }},
      meaning);
}

}  // namespace pathfinder::query::functions
