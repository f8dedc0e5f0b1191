#pragma once

#include <string>
#include <string_view>

#include "loader/writer.hpp"
#include "rdf_store/prefix_map.hpp"

namespace pathfinder::loader {

/// Spells terms in Turtle, as briefly as reads back to exactly the same term.
///
/// Serd's writer is not used: it writes "abc"^^xsd:integer as a bare abc.
class Abbreviator {
 public:
  /// Drops the prefixes that Turtle could not declare. Of two with one name, the later counts.
  explicit Abbreviator(const Prefixes& prefixes);

  [[nodiscard]] const rdf_store::PrefixTable& prefixes() const noexcept {
    return prefixes_.table();
  }

  /// Takes the text of a term. The result has no control characters.
  [[nodiscard]] std::string spell(std::string_view term) const;

  /// The same for a term in the place of a predicate, where rdf:type is `a`.
  [[nodiscard]] std::string spell_predicate(std::string_view term) const;

 private:
  [[nodiscard]] std::string spell_iri(std::string_view term) const;
  [[nodiscard]] std::string spell_literal(std::string_view term) const;

  rdf_store::PrefixMap prefixes_;
};

}  // namespace pathfinder::loader
