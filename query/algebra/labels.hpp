#pragma once

#include <string>
#include <string_view>

#include "query/algebra/query.hpp"
#include "query/values/short_form.hpp"

namespace pathfinder::query::algebra {

/// Joins what `spell` makes of each part. A long list is cut short.
template <typename List, typename Spell>
std::string short_list(const List& parts, std::string_view separator, Spell spell) {
  constexpr std::size_t kLongest = 200;
  std::string text;
  for (const auto& part : parts) {
    if (!text.empty()) text += separator;
    if (text.size() > kLongest) return text + "...";
    text += spell(part);
  }
  return text;
}

/// Spells parts of a query for --explain, with the query's prefixes.
class Labels {
 public:
  Labels(const VariableNames& variables, const Prefixes& prefixes);

  [[nodiscard]] std::string of(Variable variable) const;
  [[nodiscard]] std::string of(const rdf_store::Term& term) const;
  [[nodiscard]] std::string of(const Node& node) const;
  [[nodiscard]] std::string of(const Path& path) const;

  [[nodiscard]] std::string of(const PropertyPath& path) const;
  [[nodiscard]] std::string of(const PathPattern& pattern) const;
  [[nodiscard]] std::string of(const Expression& expression) const;
  [[nodiscard]] std::string of(const Expression& expression, Variable name) const;

 private:
  template <typename List>
  [[nodiscard]] std::string of_each(const List& parts, std::string_view separator) const {
    return short_list(parts, separator, [this](const auto& part) { return this->of(part); });
  }
  [[nodiscard]] std::string of(const StepCondition& each) const;
  [[nodiscard]] std::string of_iri(const std::string& iri) const;
  [[nodiscard]] std::string of_operand(const Path& path) const;
  [[nodiscard]] std::string of_operator(std::string_view symbol,
                                        const std::vector<Expression>& operands) const;
  [[nodiscard]] std::string of_graph_call(std::string_view name,
                                          const std::vector<Expression>& arguments) const;

  const VariableNames& variables_;
  ShortForm short_form_;
};

}  // namespace pathfinder::query::algebra
