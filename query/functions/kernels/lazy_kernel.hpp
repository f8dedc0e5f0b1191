#pragma once

#include <cstddef>
#include <limits>

#include "query/functions/kernels/kernel.hpp"

namespace pathfinder::query::functions::kernels {

/// The kernel of an expression, made only once enough rows have come to repay that.
class LazyKernel {
 public:
  explicit LazyKernel(Need need) noexcept : need_(need) {}

  /// The kernel for so many further rows, or null if they are better evaluated one by one.
  Kernel* for_rows(std::size_t count, const Node& root, FunctionState& context) {
    if (count < kLeastBatchRows) return nullptr;
    rows_seen_ += count;
    if (rows_seen_ >= next_try_) {
      Compiler compiler(context);
      kernel_ = compiler.compile(root, need_);
      next_try_ = compiler.met_unevaluated_constant() ? 2 * rows_seen_ : kNever;
    }
    return kernel_ ? &kernel_ : nullptr;
  }

 private:
  static constexpr std::size_t kLeastBatchRows = 4;
  static constexpr std::size_t kRowsBeforeCompiling = 256;
  static constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

  Need need_;
  Kernel kernel_;
  std::size_t rows_seen_ = 0;
  std::size_t next_try_ = kRowsBeforeCompiling;
};

}  // namespace pathfinder::query::functions::kernels
