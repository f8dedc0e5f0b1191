#pragma once

#include <cstdint>
#include <memory_resource>
#include <string>
#include <string_view>

#include "query/functions/datatype.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/term_id.hpp"

namespace pathfinder::query::functions {

/// A term, decoded for computing with, or an error.
///
/// It is made to be overwritten row after row: its strings keep their memory. A computed number or
/// date gets a lexical form only when one is asked for.
class Value {
 public:
  enum class Kind : std::uint8_t {
    kError,
    kBlank,
    kIri,
    kTriple,  ///< a triple term; it is only ever decoded, so it comes with an id
    kString,  ///< an xsd:string
    kTagged,  ///< a string with a language
    kTyped,   ///< any other literal
  };

  static Kind kind_of(const TermParts& term) noexcept;
  /// Whether STR takes a term of this kind.
  static constexpr bool has_str(Kind kind) noexcept {
    return kind == Kind::kIri || kind >= Kind::kString;
  }

  /// An error, whose strings will allocate from `memory`.
  explicit Value(std::pmr::memory_resource* memory) : lexical_(memory), suffix_(memory) {}

  void set(const TermParts& term);
  /// An error if there is no meaning.
  void set(Meaning meaning);
  /// Needs an id of an InlineKind.
  void set_inline(rdf_store::TermId id);
  /// A typed literal as written; it has a meaning if it is well-typed.
  void set_typed(std::string_view lexical, std::string_view datatype);
  /// Starts an IRI or a string, and gives its empty text for the caller to fill.
  std::pmr::string& start(Kind kind, std::string_view language = {});
  /// Needs a string.
  void add_language(std::string_view language) {
    kind_ = Kind::kTagged;
    suffix_ = language;
  }

  [[nodiscard]] Kind kind() const noexcept { return kind_; }
  [[nodiscard]] bool is_error() const noexcept { return kind_ == Kind::kError; }
  /// An xsd:string.
  [[nodiscard]] bool is_simple() const noexcept { return kind_ == Kind::kString; }
  /// A string, with or without a language.
  [[nodiscard]] bool is_string() const noexcept { return is_simple() || kind_ == Kind::kTagged; }
  [[nodiscard]] bool is_path() const noexcept;

  /// The label, the IRI or the lexical form.
  [[nodiscard]] std::string_view lexical() const {
    if (!spelled_) spell();
    return lexical_;
  }
  /// With the base direction, if any, as in "ar--rtl". Empty unless the kind is kTagged.
  [[nodiscard]] std::string_view language() const noexcept {
    return kind_ == Kind::kTagged ? std::string_view(suffix_) : std::string_view();
  }
  /// Needs the kind kTyped.
  [[nodiscard]] std::string_view datatype() const {
    if (!spelled_) spell();
    return suffix_;
  }

  [[nodiscard]] const Meaning& meaning() const noexcept { return meaning_; }
  [[nodiscard]] bool has_meaning() const noexcept { return meaning_.index() != 0; }
  /// Null unless the meaning is a `T`.
  template <typename T>
  [[nodiscard]] const T* as() const noexcept {
    return std::get_if<T>(&meaning_);
  }

  /// Appends the text of the term. Needs an IRI or a literal.
  void append_text(std::string& out) const;

 private:
  void spell() const;
  void interpret();

  Meaning meaning_;
  mutable std::pmr::string lexical_;
  mutable std::pmr::string suffix_;
  rdf_store::TermId inline_id_ = rdf_store::kNoTerm;  ///< has the spelling, until `spelled_`
  mutable bool spelled_ = true;
  Kind kind_ = Kind::kError;
};

}  // namespace pathfinder::query::functions
