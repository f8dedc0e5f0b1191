#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pathfinder::query::functions {

struct TypeFault {
  std::string problem;
  std::string advice;
};

/// Why a typed literal has no value though its author expects one: the text does not fit the
/// datatype, or the name of the datatype is misspelt.
[[nodiscard]] std::optional<TypeFault> find_type_fault(std::string_view lexical,
                                                       std::string_view datatype);

}  // namespace pathfinder::query::functions
