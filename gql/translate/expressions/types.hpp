#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// The types that an operand may have. Null and a value of unknown type fit every set.
class TypeSet {
 public:
  /// kAny stands for all of them.
  constexpr TypeSet(Type type) noexcept : bits_(type == Type::kAny ? ~0U : bit_of(type)) {}

  [[nodiscard]] constexpr bool has(Type type) const noexcept { return (bits_ & bit_of(type)) != 0; }
  [[nodiscard]] constexpr bool admits(Type type) const noexcept {
    return type == Type::kAny || type == Type::kNull || has(type);
  }
  [[nodiscard]] constexpr TypeSet operator|(TypeSet other) const noexcept {
    other.bits_ |= bits_;
    return other;
  }
  friend constexpr bool operator==(TypeSet, TypeSet) = default;

 private:
  static constexpr std::uint32_t bit_of(Type type) noexcept {
    return 1U << static_cast<unsigned>(type);
  }

  std::uint32_t bits_;
};

inline constexpr TypeSet kNumbers = TypeSet(Type::kInteger) | Type::kFloat;
inline constexpr TypeSet kElements = TypeSet(Type::kNode) | Type::kEdge;
inline constexpr TypeSet kRecords = kElements | Type::kMap;
inline constexpr TypeSet kSequences = TypeSet(Type::kList) | Type::kString;
inline constexpr TypeSet kScalars = kNumbers | Type::kBoolean | Type::kString | Type::kTemporal;

/// Fails unless the value, which is written at `place`, may be of a `wanted` type.
void require(const Typed& value, TypeSet wanted, support::Place place, const Scope& scope);

/// Translates an operand, and fails unless it may be of a `wanted` type.
Typed translate_as(const ast::Expression& operand, TypeSet wanted, const Scope& scope);

/// The value, after `require`. If just a boolean, a string, an integer or a number is
/// wanted, one of unknown type is checked as the query runs, so that SPARQL's functions can take
/// it.
Typed checked(Typed value, TypeSet wanted, support::Place place, const Scope& scope);

/// The type of a value that is one of several.
class CommonType {
 public:
  void add(const Typed& value) noexcept;
  [[nodiscard]] Type type() const noexcept { return type_; }
  [[nodiscard]] Typed of(algebra::Expression expression) const {
    return {std::move(expression), type_, item_};
  }

 private:
  Type type_ = Type::kNull;
  Type item_ = Type::kAny;
};

}  // namespace pathfinder::gql::translate
