#pragma once

#include <cstdint>
#include <memory_resource>
#include <vector>

#include "query/functions/kernels/kernel.hpp"

namespace pathfinder::query::functions::kernels {

/// Tells IRIs, strings and the like apart. An id does not, so it reads texts in bulk and remembers
/// the kinds of recent ids.
class TermKinds {
 public:
  explicit TermKinds(FunctionState& context);

  /// A column with the kind of the id at each of `rows`, which must be canonical and bound. Valid
  /// until the next call.
  const Value::Kind* of(const TermId* ids, Rows rows);

 private:
  FunctionState& context_;
  std::pmr::vector<TermId> cached_ids_;  ///< direct-mapped
  std::pmr::vector<Value::Kind> cached_kinds_;
  std::pmr::vector<Value::Kind> column_;
  std::pmr::vector<std::uint32_t> misses_;
};

}  // namespace pathfinder::query::functions::kernels
