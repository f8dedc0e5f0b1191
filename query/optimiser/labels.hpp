#pragma once

#include <string>
#include <string_view>

#include "query/algebra/query.hpp"
#include "query/values/short_form.hpp"

namespace pathfinder::query::optimiser {

/// Spells parts of a query for --explain, with the query's prefixes. Long lists are cut short.
class Labels {
 public:
  Labels(const VariableNames& variables, const Prefixes& prefixes);

  [[nodiscard]] std::string of(Variable variable) const;
  [[nodiscard]] std::string of(const rdf_store::Term& term) const;
  [[nodiscard]] std::string of(const Node& node) const;
  [[nodiscard]] std::string of(const algebra::Path& path) const;
  [[nodiscard]] std::string of(const algebra::Triple& triple) const;
  [[nodiscard]] std::string of(const algebra::PropertyPath& path) const;
  [[nodiscard]] std::string of(const algebra::PathPattern& pattern) const;
  [[nodiscard]] std::string of(const algebra::Expression& expression) const;
  [[nodiscard]] std::string of(const algebra::Expression* expression) const {
    return of(*expression);
  }
  [[nodiscard]] std::string of(const algebra::Bind& bind) const;
  [[nodiscard]] std::string of(const algebra::OrderKey& key) const;

  template <typename List>
  [[nodiscard]] std::string of_each(const List& parts, std::string_view separator) const {
    constexpr std::size_t kLongest = 200;
    std::string text;
    for (const auto& part : parts) {
      if (!text.empty()) text += separator;
      if (text.size() > kLongest) return text + "...";
      text += of(part);
    }
    return text;
  }

 private:
  [[nodiscard]] std::string of_iri(const std::string& iri) const;
  [[nodiscard]] std::string of_operand(const algebra::Path& path) const;

  const VariableNames& variables_;
  ShortForm short_form_;
};

}  // namespace pathfinder::query::optimiser
