#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// What expressions see once rows are grouped, or made distinct: the keys and the aggregates.
class Grouping {
 public:
  /// `rows` is the scope before. It adds to `select`. Both outlive this.
  Grouping(const Scope& rows, algebra::Select& select) : rows_(rows), select_(select) {}

  /// Groups by `value`, and returns it as it is seen afterwards. `name` is what the plan calls it.
  Typed add_key(Typed value, std::string_view name);
  /// Says that an expression which is written like `written`, which outlives this, has that value.
  void name(const ast::Expression& written, Typed value);

  enum class Stage : std::uint8_t {
    kItems,  ///< an aggregate is computed where it is met
    kAfter   ///< it must be one of those
  };
  /// Makes `scope` fit for translating `expression`. It is valid while `*this` lives.
  void prepare(Scope& scope, const ast::Expression& expression, Stage stage);

  /// With GROUP BY, any key may stand beside an aggregate; otherwise only variables and properties.
  bool keys_are_listed = false;

 private:
  struct Known {
    const ast::Expression* written;
    Typed value;
  };

  [[nodiscard]] const Typed* find(const ast::Expression& expression) const;
  Typed aggregate(const ast::Expression& call, const Scope& scope, Stage stage);

  const Scope& rows_;
  algebra::Select& select_;
  std::vector<Known> known_;
};

}  // namespace pathfinder::gql::translate
