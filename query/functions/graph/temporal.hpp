#pragma once

#include <string_view>

#include "query/functions/node.hpp"

namespace pathfinder::query::functions {

/// Whether it is a date, a time or a duration.
[[nodiscard]] inline bool is_temporal(const Value& value) noexcept {
  return value.as<xsd::Moment>() != nullptr || value.as<xsd::Duration>() != nullptr;
}

/// `temporal.name`, as in `d.year`, as the result of `call`. Fails the query if there is no such
/// component. Needs `is_temporal(temporal)`.
Operand temporal_component(Call& call, const Value& temporal, std::string_view name);

}  // namespace pathfinder::query::functions
