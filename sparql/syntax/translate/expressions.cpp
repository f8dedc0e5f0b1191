#include "sparql/syntax/translate/expressions.hpp"

#include <fmt/core.h>

#include <utility>

#include "parsing/limits.hpp"
#include "sparql/syntax/built_ins.hpp"
#include "sparql/syntax/escapes.hpp"
#include "sparql/syntax/translate/patterns.hpp"
#include "sparql/syntax/translate/triple_terms.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Expression;

Expression call(std::string_view function) {
  return {.kind = Expression::Kind::kCall, .function = std::string(function)};
}

Expression call(std::string_view function, Expression first) {
  Expression result = call(function);
  result.arguments.push_back(std::move(first));
  return result;
}

std::string describe_arity(const BuiltIn& function) {
  const std::size_t most = function.max_arguments;
  if (most == 0) return "no arguments";
  const std::string_view noun = most == 1 ? "argument" : "arguments";
  if (function.min_arguments == most) return fmt::format("{} {}", most, noun);
  return fmt::format("{} or {} {}", function.min_arguments, most, noun);
}

/// Goes down through brackets, and through the levels of precedence that have no operator.
Syntax innermost(Syntax node) {
  for (;;) {
    if (node.is(Rule::kBracketed)) {
      node = node[1];
    } else if (node.has_one_child() && !node.is(Rule::kQuoted)) {
      node = node[0];
    } else {
      return node;
    }
  }
}

bool names_a_variable(Syntax node) { return node.is(Token::kVariable) || node.is(Rule::kPrevious); }

class ExpressionTranslator {
 public:
  ExpressionTranslator(Scope& scope, GroupedNames* grouped)
      : scope_(scope), request_(scope.request), grouped_(grouped) {}

  Expression translate(Syntax outer) {
    const Syntax node = innermost(outer);
    request_.charge(node, 2 * sizeof(Expression));
    const bool is_chain =
        node.is(Rule::kSum) || node.is(Rule::kProduct) || node.is(Rule::kSignedProduct);
    const std::size_t levels = is_chain                ? operator_count(node)
                               : node.is(Rule::kUnary) ? node.child_count() - 1
                                                       : 1;
    std::size_t& depth = scope_.translation.expression_depth;
    depth += levels;
    parsing::check_expression_depth(depth, node.text(), request_.source());
    Expression result = is_chain ? chain(node) : operation(node);
    depth -= levels;
    result.place = request_.place_of(node);
    return result;
  }

 private:
  Expression operation(Syntax node) {
    switch (node.rule()) {
      case Rule::kExpression:
        return with_operands(call("||"), node, Rule::kConjunction);
      case Rule::kConjunction:
        return with_operands(call("&&"), node, Rule::kComparison);
      case Rule::kComparison:
        return comparison(node);
      case Rule::kUnary:
        return unary(node);
      case Rule::kTripleTerm:
        return triple_term(node);
      case Rule::kIriOrCall:
      case Rule::kCall:
        return with_arguments(call(request_.iri(node[0])), node[1]);
      case Rule::kFunction:
        return built_in(node);
      case Rule::kExists:
        return exists(node);
      case Rule::kPrevious:
        return previous(node);
      case Rule::kAggregate:
        return aggregate(node);
      default:
        return leaf(node);
    }
  }

  Expression leaf(Syntax node) {
    if (!node.is(Token::kVariable)) {
      Expression constant{.constant = request_.constant(node)};
      request_.charge(node, constant.constant.value.size());
      return constant;
    }
    return expression_of(grouped_ != nullptr ? grouped_->variable(node) : scope_.variable(node));
  }

  Expression unary(Syntax node) {
    Expression result = translate(node.last());
    for (std::size_t i = node.child_count() - 1; i-- > 0;) {
      if (i > 0) request_.charge(node, 2 * sizeof(Expression));
      result = call(node[i].text(), std::move(result));
      result.place = request_.place_of(node);
    }
    return result;
  }

  Expression triple_term(Syntax node) {
    bool has_variable = false;
    node.walk([&](Syntax part) {
      has_variable |= part.is(Token::kVariable);
      return true;
    });
    if (!has_variable) return {.constant = translate_constant(node, request_)};
    Expression result = call("TRIPLE");
    for (const Syntax part : parts_of_value(node, request_)) {
      result.arguments.push_back(translate(part));
    }
    return result;
  }

  Expression with_operands(Expression result, Syntax node, Rule operand) {
    for (const Syntax child : node) {
      if (child.is(operand)) result.arguments.push_back(translate(child));
    }
    return result;
  }

  Expression with_arguments(Expression result, Syntax arguments) {
    if (arguments[1].is(Token::kDistinct)) {
      request_.fail(arguments[1], "only an aggregate such as COUNT or SUM takes DISTINCT");
    }
    return with_operands(std::move(result), arguments, Rule::kExpression);
  }

  Expression comparison(Syntax node) {
    const Syntax right = node.last();
    if (right.is(Rule::kSum)) return with_operands(call(node[1].text()), node, Rule::kSum);
    return with_arguments(call(node[1].is(Token::kNot) ? "NOT IN" : "IN", translate(node[0])),
                          right);
  }

  static bool is_operator(Syntax node) {
    return node.is(Token::kPlus) || node.is(Token::kDash) || node.is(Token::kStar) ||
           node.is(Token::kSlash);
  }

  static std::size_t operator_count(Syntax chain) {
    std::size_t count = 0;
    for (const Syntax child : chain) count += is_operator(child) || child.is(Rule::kSignedProduct);
    return count;
  }

  /// Associates to the left. `a -1` is `a + -1`, which has the value of `a - 1` for every number.
  Expression chain(Syntax node) {
    auto child = node.begin();
    Expression result = translate(*child);
    while (++child != node.end()) {
      std::string_view function = "+";
      if (is_operator(*child)) {
        function = (*child).text();
        ++child;
      }
      request_.charge(node, 2 * sizeof(Expression));
      result = call(function, std::move(result));
      result.arguments.push_back(translate(*child));
      result.place = request_.place_of(node);
    }
    return result;
  }

  Expression built_in(Syntax node) {
    const BuiltIn& function = *find_built_in(keyword_form(node[0].text()));
    const std::string_view name =
        function.synonym_of.empty() ? function.keyword : function.synonym_of;
    const bool had_fallback = std::exchange(has_fallback_, has_fallback_ || name == "COALESCE");
    Expression result = with_arguments(call(name), node[1]);
    has_fallback_ = had_fallback;
    const std::size_t count = result.arguments.size();
    if (count < function.min_arguments || count > function.max_arguments) {
      request_.fail(node, fmt::format("{} takes {}, not {}", function.keyword,
                                      describe_arity(function), count));
    }
    if (name == "BOUND" && !names_a_variable(innermost(node[1][1]))) {
      request_.fail(node[1][1], "BOUND takes a variable");
    }
    return result;
  }

  Expression exists(Syntax node) {
    // The pattern is joined to those around it, but those after it are not joined to the pattern.
    const std::size_t joined = scope_.translation.joined_patterns;
    Expression result{
        .kind = Expression::Kind::kExists,
        .pattern = std::make_shared<const algebra::Group>(translate_group(node.last(), scope_))};
    scope_.translation.joined_patterns = joined;
    if (node[0].is(Token::kNot)) return call("!", std::move(result));
    return result;
  }

  Expression previous(Syntax node) {
    if (scope_.previous == nullptr) {
      request_.fail(node, "PREV stands only in the WHILE of a path pattern",
                    "as in EACH (?a, ?e, ?b ~ ?r) { ?r :day ?day } WHILE (?day > PREV(?day))");
    }
    const Syntax argument = innermost(node[1]);
    if (!argument.is(Token::kVariable)) {
      request_.fail(argument, "PREV takes a variable",
                    "compute outside it, as in PREV(?a) + 1, or BIND the value in EACH");
    }
    const Variable variable = scope_.variable(argument);
    for (const algebra::Succession::Previous& known : *scope_.previous) {
      if (known.variable == variable) return expression_of(known.stand_in);
    }
    scope_.previous->push_back({variable, scope_.translation.hidden_variable(node)});
    return expression_of(scope_.previous->back().stand_in);
  }

  Expression aggregate(Syntax node) {
    if (grouped_ == nullptr) {
      request_.fail(node, "an aggregate cannot stand here",
                    "aggregates go in SELECT, HAVING and ORDER BY, and not inside one another");
    }
    return expression_of(grouped_->aggregate(node, has_fallback_));
  }

  Scope& scope_;
  Request& request_;
  GroupedNames* grouped_;
  bool has_fallback_ = false;
};

}  // namespace

Expression translate_expression(Syntax node, Scope& scope, GroupedNames* grouped) {
  return ExpressionTranslator(scope, grouped).translate(node);
}

Expression expression_of(Variable variable) {
  return {.kind = Expression::Kind::kVariable, .variable = variable};
}

}  // namespace pathfinder::sparql::syntax
