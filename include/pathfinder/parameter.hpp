#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "pathfinder/export.hpp"
#include "pathfinder/term.hpp"

namespace pathfinder {

/// The value of a `$name` in GQL. It is never read as text of the query.
class PATHFINDER_EXPORT Parameter {
 public:
  // NOLINTBEGIN(google-explicit-constructor): so that {{"name", "Joe"}, {"age", 42}} is a map
  Parameter(std::nullptr_t = nullptr) noexcept {}
  template <std::same_as<bool> Bool>
  Parameter(Bool truth) : Parameter(typed(truth ? "true" : "false", "boolean")) {}
  template <std::integral Integer>
  requires(!std::same_as<Integer, bool> && !std::same_as<Integer, char>) Parameter(Integer number)
      : Parameter(typed(std::to_string(number), "integer")) {}
  Parameter(double number);
  Parameter(std::string text) : term_(Term{Term::Kind::kLiteral, std::move(text), {}, {}}) {}
  Parameter(std::string_view text) : Parameter(std::string(text)) {}
  Parameter(const char* text) : Parameter(std::string(text)) {}
  /// A literal, such as a date, or the IRI of a node or an edge.
  Parameter(Term term) : term_(std::move(term)) {}
  // NOLINTEND(google-explicit-constructor)

  /// Any value as JSON, which is the way to give a list or a map. It is checked when it is used.
  static Parameter json(std::string text);

  /// Empty for null.
  [[nodiscard]] const std::optional<Term>& term() const noexcept { return term_; }

 private:
  /// `type` is a name in XML Schema.
  static Term typed(std::string lexical, std::string_view type);

  std::optional<Term> term_;
};

}  // namespace pathfinder
