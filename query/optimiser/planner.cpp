#include "query/optimiser/planner.hpp"

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/joins/apply.hpp"
#include "query/exec/matching/graph_names.hpp"
#include "query/exec/modifiers/distinct.hpp"
#include "query/exec/modifiers/slice.hpp"
#include "query/exec/triples.hpp"

namespace pathfinder::query::optimiser {

using Form = algebra::Query::Form;

Planner::Planner(exec::ThreadContext& context, const algebra::Query& query, const Options& options)
    : context_(context),
      query_(query),
      options_(options),
      dataset_(resolve_dataset(options.dataset ? options.dataset : query.dataset,
                               options.union_default_graph, context.terms)),
      atomiser_(context, dataset_),
      estimator_(context),
      labels_(context.variables, query.prefixes),
      mentions_(context.variables.size()) {
  visit_mentions(query.select, [&](Variable variable) { ++mentions_[index_of(variable)]; });

  Frame& frame = new_frame({});
  const Scope scope{&frame, {dataset_.default_graphs, {}}, {}};
  Plan plan = seed(frame.shape);
  add_select(plan, query.select, scope);
  if (query.form == Form::kSelect) {
    for (const Variable variable : query.select.projection) {
      columns_.push_back({context.variables[index_of(variable)], variable});
    }
  } else if (query.form == Form::kAsk) {
    push(plan, exec::make_slice(context, std::move(plan.root), 0, 1), "ask",
         1 / std::max(plan.shape.rows, 1.0));
  } else {
    add_graph_form(plan, scope);
  }

  root_ = std::move(plan.root);
  empty_row_.emplace(context.width());
  frame.substitution.set(empty_row_->row());
  root_->start(empty_row_->row());
}

bool Planner::found_nothing() const {
  if (query_.select.limit == 0U) return false;
  return root_->report().rows == 0 || (query_.select.grouped && where_->report().rows == 0);
}

void Planner::add_graph_form(Plan& plan, const Scope& scope) {
  const exec::TripleVariables triple{atomiser_.hidden_variable("subject"),
                                     atomiser_.hidden_variable("predicate"),
                                     atomiser_.hidden_variable("object")};
  columns_ = {
      {"subject", triple.subject}, {"predicate", triple.predicate}, {"object", triple.object}};

  if (query_.form == Form::kConstruct) {
    const auto& triples = query_.construct_template;
    push(plan, exec::make_construct(context_, std::move(plan.root), triples, triple), "construct",
         static_cast<double>(triples.size()));
    // A repeated triple means the same graph, so a huge answer is better off with a few than
    // failed.
    constexpr std::size_t kMostRemembered = 4'000'000;
    constexpr std::size_t kBytesEach = 512;  // several times what one takes
    const std::size_t remembered =
        std::min(kMostRemembered, context_.budget.available() / kBytesEach + 1);
    push(plan,
         exec::make_distinct(context_, std::move(plan.root),
                             {triple.subject, triple.predicate, triple.object}, remembered),
         "distinct triples");
    return;
  }

  std::vector<exec::Slot> resources;
  for (const std::string& iri : query_.described_iris) {
    resources.push_back(atomiser_.slot(rdf_store::Term::iri(iri)));
  }
  for (const Variable variable : query_.select.projection)
    resources.push_back({.variable = variable});
  // An IRI is described even if the pattern has no solution, so the empty one goes first.
  std::vector<exec::OperatorPtr> branches;
  branches.push_back(exec::make_seed(context_));
  branches.push_back(std::exchange(plan.root, exec::make_seed(context_)));
  push(plan, exec::make_union(context_, std::move(plan.root), std::move(branches)), "union");
  push(plan,
       exec::make_describe(context_, std::move(plan.root), std::move(resources), scope.graph.graphs,
                           triple),
       "describe");
}

Plan Planner::seed(Shape shape) { return {exec::make_seed(context_), std::move(shape)}; }

Plan Planner::branch_of(const Plan& plan) {
  Plan branch = seed(plan.shape);
  branch.shape.starts = std::max(plan.shape.starts * plan.shape.rows, 1.0);
  branch.shape.rows = 1;
  branch.shape.may_restart |= !plan.shape.is_unit;
  return branch;
}

Frame& Planner::new_frame(Shape shape) {
  shape.starts = std::max(shape.starts * shape.rows, 1.0);
  shape.rows = 1;
  shape.is_unit = true;
  shape.may_restart = !frames_.empty();
  shape.sorted_by.reset();
  return frames_.emplace_back(Frame{{}, std::move(shape)});
}

void Planner::push(Plan& plan, exec::OperatorPtr step, std::string label, double fanout) {
  context_.cancellation.check();
  plan.shape.rows = std::min(plan.shape.rows * fanout, kMostRows);
  plan.shape.is_unit = false;
  step->label(std::move(label), plan.shape.rows);
  for (const exec::Operator* part : std::exchange(unshown_, {})) step->show_part(*part);
  plan.root = std::move(step);
}

double Planner::fanout_of(const algebra::Element& element, const Plan& plan) {
  // An estimate costs as much as a look-up itself, and the only pattern of a query needs none.
  const auto& where = query_.select.where.elements;
  if (!options_.timed && where.size() == 1 && &element == where.data()) return 1;
  return estimator_.of(element, plan.shape.possible).rows;
}

functions::Evaluator Planner::compile(const algebra::Expression& expression, Plan& plan,
                                      const Scope& scope) {
  return {expression, context_.environment, [&](const algebra::Group& group) {
            auto waiting = std::exchange(unshown_, {});
            const std::size_t services = services_.size();
            Frame& frame = new_frame(plan.shape);
            Plan pattern = seed(frame.shape);
            add_group(pattern, group, {&frame, scope.graph, {}});
            exec::Operator& root = *called_plans_.emplace_back(std::move(pattern.root));
            prefetch_services(plan, services);
            unshown_ = std::move(waiting);
            unshown_.push_back(&root);
            return functions::ExistsTest([&frame, &root](Row row) {
              frame.substitution.set(row);
              root.start(row);
              return !root.next(1).empty();
            });
          }};
}

void Planner::name_graph(Plan& plan, const Scope& scope) {
  const std::optional<Variable> name = scope.graph.name;
  if (!name || plan.shape.graphs.contains(*name)) return;
  push(plan,
       exec::make_graph_names(context_, std::move(plan.root), {.variable = *name},
                              scope.graph.graphs),
       "graphs " + labels_.of(*name));
  plan.shape.bind({*name}, {});
  plan.shape.graphs.insert(*name);
}

}  // namespace pathfinder::query::optimiser
