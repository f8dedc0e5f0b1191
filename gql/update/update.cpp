#include "gql/update/update.hpp"

#include <array>
#include <utility>

#include "gql/syntax/parser.hpp"
#include "gql/update/actions.hpp"
#include "gql/update/compile.hpp"
#include "gql/update/deleter.hpp"
#include "gql/update/graph_writer.hpp"
#include "gql/update/merge.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {
namespace {

/// Runs the steps of one statement.
class Interpreter {
 public:
  Interpreter(Workspace& workspace, GraphWriter& writer, Changes& changes)
      : workspace_(workspace), writer_(writer), deleter_(workspace, writer, changes) {}

  SavedRows run(const Program& program) {
    workspace_.use(program);
    SavedRows rows = workspace_.no_rows();
    rows.add_row();
    rows = run(program.steps, std::move(rows));
    deleter_.end_statement();
    return rows;
  }

 private:
  SavedRows run(const std::vector<Step>& steps, SavedRows rows) {
    for (const Step& step : steps)
      std::visit([&](const auto& each) { this->apply(each, rows); }, step.value);
    return rows;
  }

  void apply(const Read& step, SavedRows& rows) {
    rows = workspace_.read(step, std::move(rows), &workspace_.request.warnings);
  }

  void apply(const Write& step, SavedRows& rows) {
    const std::vector<Variable> inputs = inputs_of(step.actions);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      workspace_.load(rows, row, inputs);
      perform(step.actions, workspace_, writer_);
      for (const Variable variable : step.results)
        rows.set(row, variable, workspace_.save(workspace_[variable]));
    }
  }

  void apply(const Delete& step, SavedRows& rows) { deleter_.run(step, rows); }

  void apply(const Merge& step, SavedRows& rows) {
    rows = merge(step, std::move(rows), workspace_, writer_);
  }

  void apply(const Foreach& step, SavedRows& rows) { run(step.body.steps, rows.copy()); }

  void apply(const Union& step, SavedRows& rows) {
    SavedRows all = workspace_.no_rows();
    for (const Subprogram& branch : step.branches)
      append(run(branch.steps, rows.copy()), branch, all);
    rows = std::move(all);
  }

  void apply(const Call& step, SavedRows& rows) {
    SavedRows all = workspace_.no_rows();
    std::pmr::vector<std::size_t> origins(&workspace_.request.budget);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      *step.row = rows.gather(std::array{row});
      const SavedRows returned = run(step.body.steps, step.row->copy());
      if (!step.returns) continue;
      append(returned, step.body, all);
      if (step.optional && returned.size() == 0) all.add_row();
      origins.resize(all.size(), row);
    }
    if (!step.returns) return;
    rows = rows.gather(origins);
    rows.extend(std::move(all));
  }

  void append(const SavedRows& rows, const Subprogram& from, SavedRows& all) const {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      workspace_.request.cancellation.check();
      const std::size_t added = all.add_row();
      for (const auto& [inner, outer] : from.columns) all.set(added, outer, rows.at(row, inner));
    }
  }

  Workspace& workspace_;
  GraphWriter& writer_;
  Deleter deleter_;
};

}  // namespace

Outcome run(rdf_store::Store& store, const ast::Script& script, const Request& request) {
  Outcome outcome;
  Workspace workspace(store, script, request);
  GraphWriter writer(workspace, outcome.changes);
  const auto run_statement = [&](const ast::Query& statement, bool is_last) {
    const rdf_store::Snapshot& names = workspace.begin_statement();
    const Program program = compile(statement, names, workspace);
    SavedRows rows = Interpreter(workspace, writer, outcome.changes).run(program);
    if (program.answer && is_last)
      outcome.answer = workspace.start(*program.answer, std::move(rows), nullptr);
  };
  syntax::for_each_statement(script, request.budget, request.cancellation, run_statement);
  workspace.commit();
  return outcome;
}

}  // namespace pathfinder::gql::update
