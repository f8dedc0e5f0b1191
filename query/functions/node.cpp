#include "query/functions/node.hpp"

#include <algorithm>
#include <utility>

#include "query/functions/comparison.hpp"
#include "rdf_store/inline_double.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"

namespace pathfinder::query::functions {

Node::Node(Body body, std::vector<Node> arguments, bool pure)
    : state_(State::kCall), body_(std::move(body)), arguments_(std::move(arguments)) {
  if (pure && std::ranges::all_of(arguments_, &Node::is_constant)) state_ = State::kConstantCall;
}

Node::Node(std::shared_ptr<TermId> local, Node body, bool is_closed)
    : state_(is_closed ? State::kConstantCall : State::kCall), local_(std::move(local)) {
  arguments_.push_back(std::move(body));
}

Operand Node::call(const Evaluation& evaluation, Need need) {
  if (state_ == State::kCall) {
    Call call(*this, evaluation, need);
    return body_(call);
  }
  Call call(*this, evaluation, Need::kValue);
  known_ = body_(call);
  if (known_.value == nullptr) known_.id = evaluation.context.terms.keep(known_.id);
  state_ = State::kKnown;
  return known_;
}

Value& Node::blank_value(FunctionState& context) {
  // Whatever is slow passes here, as it needs a value or makes one.
  context.cancellation.check();
  if (!value_) value_ = std::make_unique<Value>(&context.budget);
  decoded_ = kNoTerm;
  return *value_;
}

const Value& Node::value_of(Operand operand, FunctionState& context) {
  if (operand.value != nullptr) return *operand.value;
  if (operand.id == kNoTerm || operand.id != decoded_) {
    context.decode(operand.id, blank_value(context));
    if (!QueryTerms::is_loose(operand.id)) decoded_ = operand.id;
  }
  return *value_;
}

std::optional<bool> Node::truth_of(Operand operand, FunctionState& context) {
  if (is_boolean(operand.id)) return payload_of(operand.id) != 0;
  return functions::truth_of(value_of(operand, context));
}

void fail_at(support::Place place, FunctionState& context, std::string_view problem,
             std::string_view advice) {
  if (const auto* source = context.warnings.source()) source->fail(place, problem, advice);
  throw support::InputError(std::string(problem));
}

void Call::fail(std::string_view problem, std::string_view advice) const {
  fail_at(place(), context(), problem, advice);
}

TermId Call::apply(std::size_t index, std::initializer_list<TermId> values,
                   QueryTerms::Scratch& scratch) {
  context().cancellation.check();
  Node* body = &node_.arguments_[index];
  for (const TermId value : values) {
    PATHFINDER_CHECK(body->local_ != nullptr);
    *body->local_ = value;
    body = &body->arguments_.front();
  }
  const Operand result = body->evaluate({context(), row(), scratch});
  return result.value == nullptr ? result.id : context().encode(*result.value, scratch);
}

Outline Call::outline(Operand operand) {
  using Kind = Value::Kind;
  if (const Value* value = operand.value) {
    return {value->kind(), value->kind() == Kind::kTyped ? value->datatype() : value->language()};
  }
  if (operand.is_error()) return {};
  if (inline_kind(operand.id) != rdf_store::InlineKind::kNone)
    return {Kind::kTyped, inline_datatype(operand.id)};
  if (QueryTerms::is_triple(operand.id)) return {Kind::kTriple};
  if (tag_of(operand.id) == QueryTerms::kLoosePath) {
    return {Kind::kTyped, rdf_store::vocabulary::kPathDatatype};
  }
  if (QueryTerms::is_collection(operand.id)) return {Kind::kTyped, rdf_store::vocabulary::kRdfJson};
  const TermParts term(context().terms.text(operand.id));
  return {Value::kind_of(term), term.language.empty() ? term.datatype : term.language};
}

Operand Call::string(std::string_view text, std::string_view language) {
  start_string(language) = text;
  return done();
}

Operand Call::iri(std::string_view text) {
  result().start(Value::Kind::kIri) = text;
  return done();
}

Operand Call::typed(std::string_view lexical, std::string_view datatype) {
  result().set_typed(lexical, datatype);
  return done();
}

Operand Call::integer(std::int64_t value) {
  if (rdf_store::fits_inline(value)) return {rdf_store::integer_id(value)};
  return computed(xsd::Number::integer(value));
}

Operand Call::computed(Meaning meaning) {
  if (std::holds_alternative<std::monostate>(meaning)) return kError;
  if (const TermId id = inline_id_of(meaning); id != kNoTerm) return {id};
  if (const auto* number = std::get_if<xsd::Number>(&meaning);
      number != nullptr && number->type() == xsd::Number::Type::kDouble) {
    const int format = context().terms.snapshot().format();
    if (const auto id = rdf_store::canonical_double_id(number->to_double(), format)) return {*id};
  }
  result().set(std::move(meaning));
  return done();
}

}  // namespace pathfinder::query::functions
