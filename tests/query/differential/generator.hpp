#pragma once

#include <cstdint>
#include <initializer_list>
#include <set>
#include <span>
#include <string>
#include <string_view>

namespace pathfinder::query {

/// Writes a dataset or a query, taking each decision from a list of random bytes.
///
/// A zero always picks the simplest option, and so does a list that has run out. Shrinking the
/// list therefore shrinks the text.
class Generator {
 public:
  /// A query in which no selector's choice shows, so that it has one right answer.
  struct Query {
    std::string text;
    bool ordered = false;  ///< its ORDER BY leaves no ties
  };

  /// A query whose last column is a path that a selector chose.
  struct ChoosingQuery {
    std::string text;
    std::string all_allowed;     ///< the same, with every path that might have been chosen
    bool count_is_fixed = true;  ///< the other columns do not depend on the choice
  };

  /// With `triple_terms`, many of the triples and constants have one.
  explicit Generator(std::span<const std::uint8_t> choices, bool triple_terms = false)
      : choices_(choices), triple_terms_(triple_terms) {}

  /// As TriG.
  std::string dataset();
  Query query();
  ChoosingQuery choosing_query();

 private:
  std::size_t below(std::size_t end);
  bool one_in(std::size_t count) { return below(count) == count - 1; }
  std::string one_of(std::initializer_list<std::string_view> options);
  /// Joins strings. Unlike the operands of `+`, those in braces are evaluated in order.
  static std::string words(std::initializer_list<std::string_view> parts);

  std::string node();
  std::string literal();
  std::string constant();
  std::string triple_term();
  std::string variable();
  /// Mostly one that the group has named, since a condition on an unbound one is just an error.
  std::string used_variable();
  /// A variable that BIND may assign here.
  std::string unused_variable();
  /// A variable that is never projected, and is named nowhere else.
  std::string hidden_variable();
  std::string end();

  std::string value(int depth);
  std::string condition(int depth);
  std::string length_condition(const std::string& path_variable);

  std::string path(int depth);
  std::string step_condition();
  std::string path_pattern();
  std::string costed_pattern();
  std::string unfold(const std::string& path_variable);

  std::string triple();
  std::string triple_with_term();
  std::string values();
  std::string element(int depth);
  std::string elements(int depth);
  std::string group(int depth);
  std::string aggregate();
  Query filtered_edges();
  Query path_count();
  Query select(int depth, bool outermost);

  std::span<const std::uint8_t> choices_;
  bool triple_terms_;
  std::set<std::string> used_;  ///< the variables named so far in the current group
  int hidden_count_ = 0;
};

}  // namespace pathfinder::query
