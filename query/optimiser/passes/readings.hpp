#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "query/algebra/plan/plan.hpp"

namespace pathfinder::query::optimiser {

/// Which variables a plan reads, apart from some readings that a pass has an answer to.
class Readings {
 public:
  /// Says of a call that its reading of the arguments that are plain variables does not count.
  using Spares = std::function<bool(const algebra::Expression&)>;

  /// Neither does `COUNT(?x)`, which sees only whether there is a value.
  Readings(plan::Plan& plan, const Spares& spares);

  [[nodiscard]] bool is_read(Variable variable) const noexcept { return read_.contains(variable); }
  /// Whether one step binds it, and nothing else reads it.
  [[nodiscard]] bool is_private(Variable variable) const {
    return !is_read(variable) && binders_.at(index_of(variable)) == 1;
  }

 private:
  void add(const plan::Step& step, const Spares& spares);
  void add(const algebra::Expression& expression, const Spares& spares);

  VariableSet read_;
  std::vector<std::size_t> binders_;
};

}  // namespace pathfinder::query::optimiser
