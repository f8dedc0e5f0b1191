#pragma once

#include <string_view>
#include <vector>

#include "query/values/query_terms.hpp"
#include "rdf_store/kind_reader.hpp"

namespace pathfinder::query {

/// Turns the literals of a store into the values of a property graph. For one thread.
///
/// | Literal                                      | Value                              |
/// |----------------------------------------------|------------------------------------|
/// | an inline value or an xsd:string             | itself                             |
/// | another number or boolean                    | in the canonical form of its base  |
/// | an xsd:float                                 | the double with the same digits    |
/// | a date, a time or a duration                 | itself                             |
/// | rdf:JSON                                     | what `from_json` makes of it       |
/// | with a language, ill-typed, of another type  | its lexical form, as a string      |
class LiteralReader {
 public:
  /// An item of a list that JSON lacks, such as a date, is an object with these two keys, for its
  /// datatype and its lexical form, as in JSON-LD.
  static constexpr std::string_view kTypeKey = "@type";
  static constexpr std::string_view kValueKey = "@value";

  /// Cheap. `terms` outlives this.
  explicit LiteralReader(QueryTerms& terms);

  [[nodiscard]] rdf_store::TermKind kind_of(TermId id) { return kinds_.of(id); }

  /// Needs a literal of the store, and its kind. Gives kNoTerm for JSON's null.
  TermId value_of(TermId literal, rdf_store::TermKind kind, QueryTerms::Scratch& scratch) {
    return kind == rdf_store::TermKind::kOtherLiteral ? convert(literal, scratch) : literal;
  }

 private:
  struct Converted {
    TermId literal = kNoTerm;
    TermId value = kNoTerm;
  };

  TermId convert(TermId literal, QueryTerms::Scratch& scratch);
  TermId with_typed_items(TermId value, QueryTerms::Scratch& scratch);
  TermId parse(TermId literal, QueryTerms::Scratch& scratch);

  QueryTerms& terms_;
  rdf_store::KindReader kinds_;
  std::pmr::vector<Converted> converted_;  ///< direct-mapped; empty until many have been parsed
  std::size_t parsed_ = 0;
};

}  // namespace pathfinder::query
