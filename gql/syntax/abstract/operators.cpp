// Gives the flat row of an `expression` its shape, by precedence climbing.

#include <cstdint>
#include <limits>
#include <string>

#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/labels.hpp"
#include "gql/syntax/abstract/literals.hpp"
#include "gql/syntax/abstract/precedence.hpp"
#include "parsing/limits.hpp"
#include "parsing/tokens.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::Expression;
using Kind = Expression::Kind;

Level above(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

std::string_view operator_name(Token token) {
  if (token == Token::kStarts) return "STARTS WITH";
  if (token == Token::kEnds) return "ENDS WITH";
  return parsing::spelling_of<Symbols>(token == Token::kBangEqual ? Token::kUnequal : token);
}

class Row {
 public:
  Row(Syntax node, Reader& reader) : at_(node.begin()), end_(node.end()), reader_(reader) {}

  /// Reads on while the operators are of `least` or tighter.
  Expression read(Level least) {
    Expression left = operand();
    while (at_ != end_ && level_of(*at_) >= least) {
      const Level level = level_of(*at_);
      if (level <= Level::kAnd) {
        left = logic(std::move(left), level);
      } else if (level == Level::kComparison) {
        left = comparisons(std::move(left));
      } else if ((*at_).is(Rule::kInfix)) {
        left = binary(std::move(left));
      } else {
        left = suffix(std::move(left));
      }
    }
    return left;
  }

 private:
  Syntax take() {
    const Syntax node = *at_;
    ++at_;
    return node;
  }

  bool is_at(Level level) { return at_ != end_ && level_of(*at_) == level; }

  Expression operand() {
    const Syntax node = take();
    if (!is_prefix(node)) return atom(node, reader_);
    const support::Place start = reader_.place_of(node);
    if (node.is(Token::kDash) && ((*at_).is(Token::kInteger) || (*at_).is(Token::kFloat))) {
      const Syntax number = take();
      return make(number.is(Token::kInteger) ? Kind::kInteger : Kind::kFloat,
                  number_text(number, true, reader_), span(start, reader_.place_of(number)));
    }
    Expression inner = read(node.is(Token::kNot) ? Level::kNot : Level::kSign);
    const support::Place place = span(start, inner.place);
    return make(Kind::kOperator, operator_name(node.token()), place, std::move(inner));
  }

  Expression binary(Expression left) {
    const Syntax infix = take();
    Expression right = read(above(level_of(infix)));
    const std::string_view name = operator_name(infix[0].token());
    if (right.kind == Kind::kNull && (name == "=" || name == "<>")) {
      reader_.warn(infix, "a comparison with null is never true",
                   name == "=" ? "write IS NULL" : "write IS NOT NULL");
    }
    const support::Place place = span(left.place, right.place);
    return make(Kind::kOperator, name, place, std::move(left), std::move(right));
  }

  Expression logic(Expression first, Level level) {
    const support::Place start = first.place;
    Expression all = make(Kind::kOperator, operator_name((*at_)[0].token()), {}, std::move(first));
    while (is_at(level)) {
      take();
      all.operands.push_back(read(above(level)));
    }
    all.place = span(start, all.operands.back().place);
    return all;
  }

  Expression comparisons(Expression left) {
    std::size_t before = reader_.charged();
    Expression first = binary(std::move(left));
    if (!is_at(Level::kComparison)) return first;
    Expression all = make(Kind::kOperator, "AND", {}, std::move(first));
    while (is_at(Level::kComparison)) {
      Expression middle = reader_.copy(all.operands.back().operands[1], reader_.charged() - before);
      before = reader_.charged();
      all.operands.push_back(binary(std::move(middle)));
    }
    all.place = span(all.operands.front().place, all.operands.back().place);
    return all;
  }

  Expression suffix(Expression operand) {
    const Syntax node = take();
    if (node.is(Rule::kTest)) {
      if (at_ != end_ && is_suffix(*at_)) reader_.fail(*at_, "this cannot follow a test with IS");
      return apply_test(std::move(operand), node, reader_);
    }
    const support::Place place = span(operand.place, reader_.place_of(node));
    Expression result = make(Kind::kProperty, "", place, std::move(operand));
    if (node.is(Rule::kProperty)) {
      result.names.push_back(name(node[1], reader_));
    } else if (node.is(Rule::kSubscript)) {
      add_subscript(node, result);
    } else {
      std::vector<Syntax> unions = {node[1]};
      while (at_ != end_ && (*at_).is(Rule::kLabelTest)) unions.push_back(take()[1]);
      result.kind = Kind::kHasLabels;
      result.labels = std::make_shared<ast::LabelExpression>(all_labels(unions, reader_));
      result.place = span(place, reader_.place_of(unions.back()));
    }
    return result;
  }

  void add_subscript(Syntax node, Expression& result) {
    const bool is_slice = node.has(Token::kTwoDots);
    const auto add_bound = [&](Syntax bound, std::int64_t missing) {
      result.operands.push_back(
          bound.is(Rule::kExpression)
              ? expression(bound, reader_)
              : make(Kind::kInteger, std::to_string(missing), reader_.place_of(bound)));
    };
    result.kind = is_slice ? Kind::kSlice : Kind::kIndex;
    add_bound(node[1], 0);
    if (is_slice) add_bound(node[node.child_count() - 2], std::numeric_limits<std::int64_t>::max());
  }

  Syntax::Iterator at_;
  Syntax::Iterator end_;
  Reader& reader_;
};

}  // namespace

Expression expression(Syntax node, Reader& reader) {
  const std::size_t levels = levels_in(node);
  reader.expression_depth += levels;
  parsing::check_expression_depth(reader.expression_depth, node.text(), reader.source());
  Expression result = Row(node, reader).read(Level::kOr);
  reader.expression_depth -= levels;
  return result;
}

std::vector<Expression> expressions(Syntax parent, Reader& reader) {
  std::vector<Expression> all;
  std::size_t count = 0;
  for (const Syntax child : parent) count += child.is(Rule::kExpression) ? 1 : 0;
  all.reserve(count);
  for (const Syntax child : parent) {
    if (child.is(Rule::kExpression)) all.push_back(expression(child, reader));
  }
  return all;
}

std::optional<Expression> expression_of(Rule rule, Syntax parent, Reader& reader) {
  const std::optional<Syntax> node = parent.find(rule);
  if (!node) return std::nullopt;
  return expression(node->last(), reader);
}

Expression apply_test(Expression operand, Syntax node, Reader& reader) {
  const support::Place place = span(operand.place, reader.place_of(node));
  const Syntax last = node.last();
  if (node.is(Rule::kComparand)) {
    return make(Kind::kOperator, operator_name(node[0].token()), place, std::move(operand),
                expression(last, reader));
  }
  Expression result = make(Kind::kOperator, "IS NULL", place, std::move(operand));
  if (last.is(Rule::kLabelUnion)) {
    result.kind = Kind::kHasLabels;
    result.text.clear();
    result.labels = std::make_shared<ast::LabelExpression>(all_labels({last}, reader));
  } else if (last.is(Token::kTrue) || last.is(Token::kFalse)) {
    result.text = "=";
    result.operands.push_back(atom(last, reader));
    result = make(Kind::kCall, "coalesce", place, std::move(result),
                  make(Kind::kBoolean, "false", place));
  }
  if (node.has(Token::kNot)) return make(Kind::kOperator, "NOT", place, std::move(result));
  return result;
}

}  // namespace pathfinder::gql::syntax
