#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gql/translate/statement.hpp"
#include "gql/translate/typed.hpp"

namespace pathfinder::gql::translate {

/// The variables that a clause or an expression sees, each with the value that it stands for. That
/// need not be a variable of the algebra: an edge is put together only where it is read.
class Scope {
 public:
  struct Entry {
    std::string name;
    Typed value;
  };
  /// Is asked about each part of an expression before that is translated, and may give its value.
  /// This is how aggregates, grouping keys and PREV get theirs.
  using Hook = std::function<std::optional<Typed>(const ast::Expression&, const Scope&)>;

  explicit Scope(Statement& statement) noexcept : statement_(&statement) {}

  [[nodiscard]] Statement& statement() const noexcept { return *statement_; }
  /// In the order of their declaration.
  [[nodiscard]] const std::vector<Entry>& entries() const noexcept { return entries_; }
  /// Null if there is none.
  [[nodiscard]] const Typed* find(std::string_view name) const noexcept;
  /// A copy, placed where `name` is. Fails if there is none.
  [[nodiscard]] Typed get(const ast::Name& name) const;

  /// Adds a variable, or hides the one of that name.
  void set(std::string name, Typed value);
  /// Fails if the name is taken.
  void require_free(const ast::Name& name) const;
  /// Adds a new variable of the algebra. Fails if the name is taken.
  Variable declare(const ast::Name& name, Type type, bool is_never_null = false);

  Hook hook;
  bool is_in_lambda = false;  ///< in the body of a comprehension, a quantifier or reduce

 private:
  Statement* statement_;
  std::vector<Entry> entries_;
  std::map<std::string, std::size_t, std::less<>> indexes_;  ///< a CREATE may name thousands
};

}  // namespace pathfinder::gql::translate
