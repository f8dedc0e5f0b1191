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
    /// A scalar subquery: `variable` in the first solution of `pattern`, which is evaluated as that
    /// of EXISTS is.
    kSubquery,
    /// Only as an argument of a function that asks for one, as a comprehension does. That evaluates
    /// `arguments[0]` for values of the local `variable`. One of two variables is two nested ones.
    kLambda,
  };

  Kind kind = Kind::kConstant;
  Variable variable{};
  rdf_store::Term constant;
  /// What is called: an operator ("||" and "&&" with two or more arguments; "!", "=", "!=", "<",
  /// ">", "<=", ">=", "*", "/"; "+" and "-" with one or two; "IN" and "NOT IN", with the left side
  /// first), a built-in in capitals ("STRLEN", "BOUND"; URI is "IRI" and isURI "ISIRI"), or an IRI.
  /// The functions of property graphs have names from `graph_function`.
  std::string function;
  std::vector<Expression> arguments;
  std::shared_ptr<const Group> pattern;
  support::Place place;
};

/// An aggregate, lifted out of the expression that had it; `result` stands there in its place.
struct Aggregate {
  enum class Function : std::uint8_t {
    kCount,
    kSum,
    kMin,
    kMax,
    kAvg,
    kSample,
    kGroupConcat,
    kCollect,
    kSampleDeviation,
    kPopulationDeviation,
    kContinuousPercentile,  ///< the argument is a list of the value and the fraction
    kDiscretePercentile,    ///< likewise
  };

  Function function = Function::kCount;
  bool distinct = false;
  std::optional<Expression> argument;  ///< empty for COUNT(*)
  std::string separator = " ";
  Variable result{};
  support::Place place;
  bool has_fallback = false;  ///< it stands only in COALESCE, which expects it unbound
};

}  // namespace pathfinder::query::algebra
