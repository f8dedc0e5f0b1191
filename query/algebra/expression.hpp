#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/algebra/node.hpp"
#include "support/source_text.hpp"

namespace pathfinder::query::algebra {

struct Group;

struct Expression {
  enum class Kind : std::uint8_t {
    kVariable,
    kConstant,
    kCall,    ///< an operator, a built-in, a cast or an extension function
    kExists,  ///< NOT EXISTS is a call of "!" on this
  };

  Kind kind = Kind::kConstant;
  Variable variable{};
  rdf_store::Term constant;
  /// What is called: an operator ("||" and "&&" with two or more arguments; "!", "=", "!=", "<",
  /// ">", "<=", ">=", "*", "/"; "+" and "-" with one or two; "IN" and "NOT IN", with the left side
  /// first), a built-in in capitals ("STRLEN", "BOUND"; URI is "IRI" and isURI "ISIRI"), or an IRI.
  std::string function;
  std::vector<Expression> arguments;
  std::shared_ptr<const Group> pattern;
  support::Place place;
};

/// An aggregate, lifted out of the expression that had it; `result` stands there in its place.
struct Aggregate {
  enum class Function : std::uint8_t { kCount, kSum, kMin, kMax, kAvg, kSample, kGroupConcat };

  Function function = Function::kCount;
  bool distinct = false;
  std::optional<Expression> argument;  ///< empty for COUNT(*)
  std::string separator = " ";
  Variable result{};
  support::Place place;
  bool has_fallback = false;  ///< it stands only in COALESCE, which expects it unbound
};

}  // namespace pathfinder::query::algebra
