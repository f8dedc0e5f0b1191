// MERGE: one pattern, as a query that matches it and as actions that create it.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "gql/translate/expressions.hpp"
#include "gql/update/compile_clauses.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::gql::update {
namespace {

using translate::Scope;
using translate::Statement;
using translate::Type;
using translate::Typed;
using Role = Statement::Role;
using Direction = ast::EdgePattern::Direction;

class MergeCompiler {
 public:
  MergeCompiler(const ast::Merge& merge, StepList& steps)
      : merge_(merge),
        steps_(steps),
        outer_(steps.scope()),
        statement_(outer_.statement()),
        own_(statement_),
        pattern_(merge.pattern) {}

  void add() {
    require_creatable(pattern_, "MERGE", outer_);
    pattern_.variable.reset();
    for (std::size_t i = 0; i < pattern_.elements.size(); i += 2) import_if_bound(node_at(i));
    bound_nodes_ = step_.keys.size();
    judge_keys();
    for (ast::PathElement& element : pattern_.elements) prepare(element);

    Write create;
    NewPath path = add_pattern(pattern_, own_, steps_, create);
    step_.create = std::move(create.actions);
    add_match();
    declare_results(std::move(path));
    add_changes();
  }

 private:
  ast::NodePattern& node_at(std::size_t i) {
    return std::get<ast::NodePattern>(pattern_.elements[i].value);
  }

  /// One that no text can spell.
  ast::Name made_up_name(Place place) { return {fmt::format("{}{}", '\0', made_up_++), place}; }

  bool is_bound(const ast::NodePattern& node) const {
    return node.variable && outer_.find(node.variable->text) != nullptr;
  }

  void import_if_bound(const ast::NodePattern& node) {
    if (!is_bound(node) || own_.find(node.variable->text) != nullptr) return;
    const Typed value = outer_.get(*node.variable);
    own_.set(node.variable->text, value);
    step_.keys.push_back({value.expression, value.expression.variable, {}, true});
  }

  /// If the edges have directions and different types, a new one can match only in its own place.
  /// If the nodes between them are new too, they lead only to the rest of what was created with it.
  void judge_keys() {
    const std::size_t size = pattern_.elements.size();
    std::set<std::string> types;
    bool& is_independent = step_.has_independent_keys = true;
    for (std::size_t i = 1; i < size; i += 2) {
      const auto& edge = std::get<ast::EdgePattern>(pattern_.elements[i].value);
      const bool is_first_of_type =
          types.insert(text_of(edge.labels->name, Role::kType, statement_)).second;
      const bool is_fixed = edge.direction != Direction::kEither || (size == 3 && bound_nodes_ > 0);
      is_independent =
          is_independent && is_first_of_type && is_fixed && (i == 1 || !is_bound(node_at(i - 1)));
      step_.has_interchangeable_ends =
          size == 3 && bound_nodes_ == 2 && edge.direction == Direction::kEither;
    }
  }

  /// Gives the element a name, its names their IRIs, and each of its values a variable.
  void prepare(ast::PathElement& element) {
    auto* const node = std::get_if<ast::NodePattern>(&element.value);
    ast::Filler& filler = node != nullptr ? static_cast<ast::Filler&>(*node)
                                          : std::get<ast::EdgePattern>(element.value);
    if (!filler.variable) filler.variable = made_up_name(element.place);
    if (filler.labels) resolve(*filler.labels, node != nullptr ? Role::kLabel : Role::kType);
    if (!filler.properties) return;
    ast::Expression& map = *filler.properties;
    if (map.kind != ast::Expression::Kind::kMap) {
      statement_.fail(map.place,
                      "a parameter cannot stand for the properties of a pattern to merge",
                      "name each key, as in {name: $person.name}");
    }
    std::set<std::string> keys;
    for (std::size_t i = 0; i < map.names.size(); ++i) {
      resolve(map.names[i], Role::kKey);
      if (!keys.insert(map.names[i].text).second)
        statement_.fail(map.names[i].place, "this key is given twice", "leave one out");
      ast::Expression& written = map.operands[i];
      algebra::Expression value = translate::translate(written, outer_).expression;
      value.place = written.place;
      note_keys_read(written);
      const ast::Name name = made_up_name(written.place);
      step_.keys.push_back(
          {steps_.without_subqueries(std::move(value)), own_.declare(name, Type::kAny)});
      written = {.kind = ast::Expression::Kind::kVariable, .text = name.text, .place = name.place};
    }
  }

  /// ON CREATE or ON MATCH may change a property that a later row's value reads.
  void note_keys_read(const ast::Expression& value) {
    using Kind = ast::Expression::Kind;
    for (const ast::Expression& operand : value.operands) note_keys_read(operand);
    if (value.kind != Kind::kProperty || value.operands[0].kind != Kind::kVariable) return;
    const Typed* owner = outer_.find(value.operands[0].text);
    if (owner != nullptr && (owner->type == Type::kNode || owner->type == Type::kEdge))
      step_.names.push_back(text_of(value.names[0], Role::kKey, statement_));
  }

  void resolve(ast::LabelExpression& labels, Role role) {
    if (labels.kind == ast::LabelExpression::Kind::kName) resolve(labels.name, role);
    for (ast::LabelExpression& operand : labels.operands) resolve(operand, role);
  }

  void resolve(ast::Name& name, Role role) {
    const std::string text = text_of(name, role, statement_);
    if (role != Role::kType) step_.names.push_back(text);
    name.text = fmt::format("<{}>", rdf_store::from_text(text).value);
  }

  /// The query has variables of its own, so that it costs the same in a statement of any size.
  /// `own_` has the keys first, in order, and then the elements.
  void add_match() {
    Statement statement(statement_.script, statement_.snapshot, statement_.request);
    statement.has_written = true;
    translate::Block block{{}, Scope(statement)};
    const std::vector<Scope::Entry>& entries = own_.entries();
    std::vector<Variable> inputs = {step_.number = statement.hidden("keys")};
    for (std::size_t i = 0; i < step_.keys.size(); ++i) {
      Merge::Key& key = step_.keys[i];
      key.in_match =
          block.scope.declare({entries[i].name, {}}, key.is_node ? Type::kNode : Type::kAny);
      inputs.push_back(key.in_match);
    }
    step_.match.input = std::make_shared<SavedRows>(steps_.workspace().no_rows());
    block.group.elements.push_back(table_of(std::move(inputs), step_.match.input));
    translate::add_match({.patterns = {pattern_}}, block);

    algebra::Select select{.projection = {step_.number}};
    for (const auto& [name, value] : std::span(entries).subspan(step_.keys.size())) {
      const Variable found = materialise(block.scope.find(name)->expression, name, block);
      step_.elements.push_back({value.expression.variable, found});
      select.projection.push_back(found);
    }
    select.where = std::move(block.group);
    step_.match.query = statement.query_of(std::move(select));
  }

  void declare_results(NewPath path) {
    for (const auto& [name, value] : std::span(own_.entries()).subspan(step_.keys.size())) {
      if (name.starts_with('\0')) continue;
      outer_.set(name, value);
      step_.then.results.push_back(value.expression.variable);
    }
    if (!merge_.pattern.variable) return;
    path.path =
        step_.then.results.emplace_back(outer_.declare(*merge_.pattern.variable, Type::kPath));
    step_.then.actions.push_back({std::move(path)});
  }

  void add_changes() {
    const Variable is_new = step_.is_new = statement_.hidden("created");
    const algebra::Expression on_create = translate::variable(is_new);
    const algebra::Expression on_match = translate::call(algebra::Builtin::kNot, {on_create});
    const auto actions_into = [&](Write& write) {
      for (const ast::Change& change : merge_.on_create)
        write.actions.push_back(action_of(change, steps_, &on_create));
      for (const ast::Change& change : merge_.on_match)
        write.actions.push_back(action_of(change, steps_, &on_match));
    };
    const auto reads = [](const ast::Change& change) { return has_subquery(change); };
    if (std::ranges::none_of(merge_.on_create, reads) &&
        std::ranges::none_of(merge_.on_match, reads)) {
      actions_into(step_.then);
      return steps_.add({std::move(step_)});
    }
    // A subquery needs what has been merged, so the changes wait for all rows.
    step_.then.results.push_back(is_new);
    steps_.add({std::move(step_)});
    steps_.carry(is_new);
    Write later;
    actions_into(later);
    steps_.add({std::move(later)});
  }

  const ast::Merge& merge_;
  StepList& steps_;
  Scope& outer_;
  Statement& statement_;
  Scope own_;  ///< only what the pattern names
  ast::PathPattern pattern_;
  Merge step_;
  std::size_t bound_nodes_ = 0;
  std::size_t made_up_ = 0;
};

}  // namespace

void add_merge(const ast::Merge& merge, StepList& steps) { MergeCompiler(merge, steps).add(); }

}  // namespace pathfinder::gql::update
