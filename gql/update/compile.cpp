#include "gql/update/compile.hpp"

#include <algorithm>
#include <utility>

#include "gql/translate/expressions.hpp"
#include "gql/update/compile_clauses.hpp"
#include "gql/update/step_list.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::gql::update {
namespace {

using translate::Scope;
using translate::Typed;
using Clauses = std::vector<ast::Clause>;

bool writes(const ast::Composite& part);

bool writes(const ast::Clause& clause) {
  return std::visit(
      support::Overloaded{
          [](const ast::Match&) { return false; }, [](const ast::Unwind&) { return false; },
          [](const ast::Projection&) { return false; }, [](const ast::Let&) { return false; },
          [](const ast::InlineCall& call) {
            return std::ranges::any_of(call.query->parts,
                                       [](const auto& part) { return writes(part); });
          },
          [](const auto&) { return true; }},
      clause.value);
}

bool writes(const ast::Composite& part) {
  return std::ranges::any_of(part.branches, [](const Clauses& clauses) {
    return std::ranges::any_of(clauses, [](const auto& clause) { return writes(clause); });
  });
}

/// Makes one step of each run of Write steps, which then go row by row together.
void fuse_writes(std::vector<Step>& steps) {
  std::vector<Step> fused;
  for (Step& step : steps) {
    auto* write = std::get_if<Write>(&step.value);
    auto* last = fused.empty() ? nullptr : std::get_if<Write>(&fused.back().value);
    if (write == nullptr || last == nullptr) {
      fused.push_back(std::move(step));
      continue;
    }
    std::ranges::move(write->actions, std::back_inserter(last->actions));
    std::ranges::copy(write->results, std::back_inserter(last->results));
  }
  steps = std::move(fused);
}

/// Compiles the clauses that hold other clauses, and hands on the rest.
class Compiler {
 public:
  /// What `CALL (...)` imports, which stays in scope past any WITH.
  struct Imports {
    std::vector<Scope::Entry> entries;
    std::shared_ptr<SavedRows> row;
  };

  Compiler(Scope scope, const Workspace& workspace, Imports imports = {})
      : steps(std::move(scope), workspace), imports_(std::move(imports)) {}

  // These return whether what they add ends in RETURN.

  bool add(const ast::Query& query) {
    bool returns = false;
    for (const ast::Composite& part : query.parts) {
      if (part.branches.size() == 1) {
        returns = add(part.branches[0]);
      } else if (writes(part)) {
        returns = add_union(part, query.place);
      } else {
        returns = add_query({{part}, query.place}, steps.reading());
      }
    }
    return returns;
  }

  bool add(const Clauses& clauses) {
    bool returns = false;
    for (const ast::Clause& clause : clauses) {
      const auto* projection = std::get_if<ast::Projection>(&clause.value);
      returns = projection != nullptr && projection->is_return;
      writes(clause) ? add_writing(clause) : add_clause(clause, steps.reading());
      if (projection != nullptr && !returns) import_again();
    }
    return returns;
  }

  StepList steps;

 private:
  Compiler nested() { return {steps.scope(), steps.workspace(), imports_}; }

  void add_writing(const ast::Clause& clause) {
    steps.workspace().request.cancellation.check();
    steps.scope().statement().has_written = true;
    std::visit(
        support::Overloaded{[&](const ast::Create& create) { add_create(create, steps); },
                            [&](const ast::Set& set) { add_set(set, steps); },
                            [&](const ast::Delete& deletion) { add_delete(deletion, steps); },
                            [&](const ast::Merge& merge) { add_merge(merge, steps); },
                            [&](const ast::Foreach& loop) { add_foreach(loop, clause.place); },
                            [&](const ast::InlineCall& call) { add_call(call, clause.place); },
                            [](const auto&) {}},
        clause.value);
  }

  void add_foreach(const ast::Foreach& loop, Place place) {
    Compiler body = nested();
    add_clause({ast::Unwind{loop.list, loop.variable}, place}, body.steps.reading());
    body.add(loop.clauses);
    Foreach step{{body.steps.take_steps(), {}}};
    fuse_writes(step.body.steps);
    steps.add({std::move(step)});
  }

  bool add_union(const ast::Composite& part, Place place) {
    Scope columns(steps.scope().statement());
    Union step;
    bool returns = false;
    for (const Clauses& clauses : part.branches) {
      Compiler branch = nested();
      returns = branch.add(clauses);
      const Scope returned = returns ? branch.steps.scope() : Scope(columns.statement());
      Subprogram& added = step.branches.emplace_back(Subprogram{branch.steps.take_steps(), {}});
      translate::Block joined{{}, returned};
      join_columns(joined, columns, step.branches.size() == 1, clauses.back().place);
      for (const auto& [name, value] : returned.entries())
        added.columns.emplace_back(value.expression.variable,
                                   columns.find(name)->expression.variable);
    }
    steps.add({std::move(step)});
    steps.scope() = std::move(columns);
    if (returns && part.joined_by == ast::Composite::Operator::kUnion) {
      const ast::Clause distinct{
          ast::Projection{.distinct = true, .items = items_of(steps.scope(), place)}, place};
      add_clause(distinct, steps.reading());
    }
    return returns;
  }

  static std::vector<ast::Item> items_of(const Scope& scope, Place place) {
    std::vector<ast::Item> items;
    for (const Scope::Entry& entry : scope.entries())
      items.push_back(
          {{.kind = ast::Expression::Kind::kVariable, .text = entry.name, .place = place}, {}});
    return items;
  }

  void add_call(const ast::InlineCall& call, Place place) {
    Scope& outer = steps.scope();
    Scope inner = call.imports ? Scope(outer.statement()) : outer;
    Imports imports{{}, std::make_shared<SavedRows>(steps.workspace().no_rows())};
    if (call.imports) {
      for (const ast::Name& name : *call.imports) inner.set(name.text, outer.get(name));
      imports.entries = inner.entries();
    }
    Call step{.row = imports.row, .optional = call.optional};
    Compiler body(std::move(inner), steps.workspace(), std::move(imports));
    step.returns = body.add(*call.query);
    const Scope returned = step.returns ? body.steps.scope() : Scope(outer.statement());
    step.body.steps = body.steps.take_steps();
    for (const auto& [name, value] : returned.entries()) {
      const Typed* before = outer.find(name);
      if (before != nullptr && translate::is_same(before->expression, value.expression)) continue;
      step.body.columns.emplace_back(value.expression.variable,
                                     outer.declare({name, place}, value.type));
    }
    steps.add({std::move(step)});
  }

  void import_again() {
    translate::Block& block = steps.reading();
    std::vector<Variable> lost;
    for (const auto& [name, value] : imports_.entries) {
      if (block.scope.find(name) != nullptr) continue;
      block.scope.set(name, {value.expression, value.type, value.item});
      lost.push_back(value.expression.variable);
    }
    if (!lost.empty()) block.group.elements.push_back(table_of(std::move(lost), imports_.row));
  }

  Imports imports_;
};

}  // namespace

Program compile(const ast::Query& statement, const rdf_store::Snapshot& snapshot,
                const Workspace& workspace) {
  translate::Statement shared(workspace.script, snapshot, workspace.request);
  Compiler compiler{Scope(shared), workspace};
  Program program;
  if (compiler.add(statement)) program.answer = compiler.steps.answer();
  program.steps = compiler.steps.take_steps();
  program.variables = shared.query_of({}).variables;
  return program;
}

}  // namespace pathfinder::gql::update
