#pragma once

#include <string>
#include <string_view>

#include "query/values/prefixes.hpp"
#include "query/values/term_parts.hpp"

namespace pathfinder::query {

/// Whether a whole text is an integer, a decimal or a double of Turtle, and which.
enum class Numeral { kNone, kInteger, kDecimal, kDouble };
[[nodiscard]] Numeral numeral_of(std::string_view text) noexcept;

/// Whether Turtle reads the lexical form alone, as in 42 or true, as this same term.
[[nodiscard]] bool can_stand_bare(const TermParts& term) noexcept;

/// Writes terms for people, as they would in the query: `:Joe`, `42`, `"2020"^^xsd:gYear`.
class ShortForm {
 public:
  /// Knows `xsd:` too, unless `prefixes` has that name. The stored ones outlive this.
  explicit ShortForm(const Prefixes& prefixes);

  /// Takes the text of a term. The result has nothing in it that a terminal would obey.
  [[nodiscard]] std::string of(std::string_view text) const;
  /// Like `of`, with a long value cut short for a message.
  [[nodiscard]] std::string brief(std::string_view text) const;

 private:
  [[nodiscard]] std::string of_iri(std::string_view iri) const;
  [[nodiscard]] bool is_declared(std::string_view name) const;

  PrefixList prefixes_;  ///< the longest namespace first
  const rdf_store::PrefixMap* stored_;
};

}  // namespace pathfinder::query
