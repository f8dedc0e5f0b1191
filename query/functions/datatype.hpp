#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "query/functions/xsd/duration.hpp"
#include "query/functions/xsd/moment.hpp"
#include "query/functions/xsd/number.hpp"

namespace pathfinder::query::functions {

/// What a typed literal means; the first alternative if that is not known.
using Meaning = std::variant<std::monostate, bool, xsd::Number, xsd::Moment, xsd::Duration>;

/// A datatype of XML Schema whose values are understood, other than xsd:string.
struct Datatype {
  struct Boolean {};

  std::string_view name;  ///< within the XSD namespace
  std::variant<Boolean, xsd::Number::Type, xsd::Moment::Fields, xsd::Duration::Type> base;
  /// Whether a value of the base type is one of this type. Null if all are.
  bool (*admits)(const Meaning&) = nullptr;

  /// No meaning if `lexical` is ill-typed.
  [[nodiscard]] Meaning parse(std::string_view lexical) const;
  /// No meaning if XPath allows no such cast, or if the value is out of range.
  [[nodiscard]] Meaning cast(const Meaning& meaning) const;
};

std::span<const Datatype> datatypes() noexcept;

/// Null for an IRI that is none of them.
const Datatype* find_datatype(std::string_view iri) noexcept;

/// The type that a computed value has. Needs a meaning.
const Datatype& datatype_of(const Meaning& meaning) noexcept;

/// Needs a meaning.
std::string canonical_form(const Meaning& meaning);

}  // namespace pathfinder::query::functions
