#include "query/functions/evaluator.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/functions/builtins/table.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/kernels/lazy_kernel.hpp"
#include "query/functions/node.hpp"
#include "query/functions/unknown_function.hpp"
#include "query/functions/value_size.hpp"
#include "query/property_graph/property_graph.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Expression;

constexpr std::size_t kRowsPerCheck = 16;

constexpr auto kAllRows = [] {
  std::array<std::uint32_t, kMostBatchRows> rows{};
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}();

/// The variable of a lambda, and where its value is.
struct Local {
  Variable variable;
  std::shared_ptr<TermId> value;
};

/// What a part of an expression can read beside its row.
struct Surroundings {
  const PatternPlanner& plan_pattern;
  const DegreeCounter& count_degree;
  std::size_t width;
  std::vector<Local> locals{};  ///< of the lambdas around it, the outermost first
};

Node compile_degree(DegreeCounter count, std::vector<Node> arguments) {
  PATHFINDER_CHECK(count != nullptr);
  auto body = [count = std::move(count)](Call& call) {
    const TermId node = call.id(0);
    if (node == kNoTerm) return kError;
    return call.integer(static_cast<std::int64_t>(count(node, call.row())));
  };
  return {std::move(body), std::move(arguments), false};  // the graph may change with the row
}

Node compile_pattern(PatternReader read) {
  auto body = [read = std::move(read)](Call& call) {
    // The pattern's own expressions are evaluated on other solutions.
    FunctionState::Blanks outer = std::move(call.context().blanks);
    const TermId value = call.scratch().copy(read(call.row()));
    call.context().blanks = std::move(outer);
    return Operand{value};
  };
  return {std::move(body), {}, false};
}

/// Makes a pattern see the variables of the lambdas around it, as if the row bound them.
PatternReader with_locals(const Expression& pattern, const Surroundings& around) {
  PatternReader read = around.plan_pattern(pattern);
  if (around.locals.empty()) return read;
  PATHFINDER_CHECK(around.width > 0);
  return [read = std::move(read), locals = around.locals, variables = algebra::mentioned(pattern),
          solution = std::make_shared<Solution>(around.width)](Row row) {
    for (const Variable variable : variables) (*solution)[variable] = row[variable];
    for (const Local& local : locals) (*solution)[local.variable] = *local.value;
    return read(solution->row());
  };
}

Node compile_variable(Variable variable, const std::vector<Local>& locals) {
  const auto local = std::find_if(locals.rbegin(), locals.rend(),
                                  [&](const Local& each) { return each.variable == variable; });
  if (local == locals.rend()) return Node(variable);
  return {[value = local->value](Call& /*call*/) { return Operand{*value}; }, {}, false};
}

/// Whether only its variables can make its value change.
bool is_pure(const Expression& expression) {
  return !expression.pattern && !is_volatile(expression.function) &&
         !calls(expression, algebra::Builtin::kPathDegree) &&
         std::ranges::all_of(expression.arguments, is_pure);
}

Node compile(const Expression& expression, FunctionState& context, Surroundings& around);

Node compile_lambda(const Expression& lambda, FunctionState& context, Surroundings& around) {
  auto local = std::make_shared<TermId>();
  around.locals.push_back({lambda.variable, local});
  Node body = compile(lambda.arguments[0], context, around);
  around.locals.pop_back();
  bool is_closed = is_pure(lambda);
  if (is_closed) algebra::visit_mentions(lambda, [&](Variable /*free*/) { is_closed = false; });
  return {std::move(local), std::move(body), is_closed};
}

Node make_node(const Expression& expression, FunctionState& context, Surroundings& around) {
  switch (expression.kind) {
    case Expression::Kind::kVariable:
      return compile_variable(expression.variable, around.locals);
    case Expression::Kind::kConstant:
      context.cancellation.check();
      return Node(context.terms.intern(expression.constant));
    case Expression::Kind::kExists:
    case Expression::Kind::kSubquery:
      return compile_pattern(with_locals(expression, around));
    case Expression::Kind::kLambda:
      return compile_lambda(expression, context, around);
    case Expression::Kind::kCall:
      break;
  }
  std::vector<Node> arguments;
  arguments.reserve(expression.arguments.size());
  for (const Expression& argument : expression.arguments) {
    arguments.push_back(compile(argument, context, around));
  }
  const Function* function = find_function(expression.function, arguments.size());
  if (function == nullptr) {
    report_unknown_function(expression, context.warnings);
    return Node(kNoTerm);
  }
  if (calls(expression, algebra::Builtin::kPathDegree)) {
    return compile_degree(around.count_degree, std::move(arguments));
  }
  Node::Body body = function->specialise ? function->specialise(arguments, context) : nullptr;
  if (!body) body = function->body;
  Node node(std::move(body), std::move(arguments), function->purity == Purity::kPure);
  node.builtin = builtin_of(expression);
  return node;
}

Node compile(const Expression& expression, FunctionState& context, Surroundings& around) {
  Node node = make_node(expression, context, around);
  node.place = expression.place;
  return node;
}

}  // namespace

Environment::Environment(QueryTerms& terms, const support::Cancellation& cancellation,
                         support::MemoryBudget& budget, support::Warnings& warnings,
                         std::string base_iri, std::chrono::system_clock::time_point start)
    : context_(std::make_unique<FunctionState>(terms, cancellation, budget, warnings,
                                               std::move(base_iri), start)) {}

Environment::~Environment() = default;

void Environment::use_property_graph(const rdf_store::GraphSet& graphs) {
  context_->graph = std::make_unique<PropertyGraph>(context_->terms, graphs, context_->budget,
                                                    context_->cancellation);
}

PropertyGraph* Environment::property_graph() noexcept { return context_->graph.get(); }

struct Evaluator::Program {
  Program(FunctionState& context, Node root)
      : context(context), root(std::move(root)), scratch(context.terms) {}

  Operand run(Row row, Need need) {
    scratch.clear();
    return root.evaluate({context, row, scratch}, need);
  }

  void start_solution() {
    if (!context.blanks.empty()) context.blanks.clear();
  }

  /// The effective boolean value as an id.
  TermId truth(Row row) {
    start_solution();
    const Operand result = run(row, Need::kTruth);
    return is_boolean(result.id) ? result.id : boolean(root.truth_of(result, context)).id;
  }

  /// For a row of a batch that is evaluated by itself, which may be slow.
  void count_row() {
    if (++rows_alone % kRowsPerCheck == 0) context.cancellation.check();
  }

  FunctionState& context;
  Node root;
  QueryTerms::Scratch scratch;
  kernels::LazyKernel truth_kernel{Need::kTruth};
  kernels::LazyKernel value_kernel{Need::kValue};
  std::size_t rows_alone = 0;
  bool has_small_values = false;
  std::vector<TermId> values;
  TermId lone_value = kNoTerm;
};

Evaluator::Evaluator(const Expression& expression, Environment& environment,
                     const PatternPlanner& plan_pattern, const DegreeCounter& count_degree,
                     std::size_t width) {
  Surroundings around{plan_pattern, count_degree, width};
  program_ = std::make_unique<Program>(environment.context(),
                                       compile(expression, environment.context(), around));
  program_->has_small_values = functions::has_small_values(expression);
}

Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

TermId Evaluator::evaluate(Row row, QueryTerms::Scratch& scratch) {
  program_->start_solution();
  return evaluate_further(row, scratch);
}

TermId Evaluator::evaluate_further(Row row, QueryTerms::Scratch& scratch) {
  const Operand result = program_->run(row, Need::kValue);
  if (result.value != nullptr) return program_->context.encode(*result.value, scratch);
  // The program's own scratch lasts only until its next run.
  return program_->scratch.bytes() == 0 ? result.id : scratch.copy(result.id);
}

std::optional<bool> Evaluator::test(Row row) {
  const TermId truth = program_->truth(row);
  return truth == kNoTerm ? std::nullopt : std::optional(truth == kernels::kTrue);
}

Evaluator::Errors Evaluator::filter(Batch batch, Selection& rows) {
  Program& program = *program_;
  // The inner side of a join or of EXISTS often has one row at a time.
  if (rows.size() == 1) {
    const std::uint32_t row = rows.front();
    const TermId truth = program.truth(batch[row]);
    if (truth != kernels::kTrue) rows.clear();
    return truth == kNoTerm ? Errors{1, row} : Errors{};
  }
  auto* kernel = program.truth_kernel.for_rows(rows.size(), program.root, program.context);
  const TermId* decided = kernel != nullptr ? (*kernel)(batch, rows) : nullptr;
  Errors errors;
  auto kept = rows.begin();
  for (const std::uint32_t row : rows) {
    TermId truth = decided != nullptr ? decided[row] : kernels::kUndecided;
    if (!is_boolean(truth)) {
      if (truth != kNoTerm) {
        program.count_row();
        truth = program.truth(batch[row]);
      }
      if (truth == kNoTerm && errors.count++ == 0) errors.first_row = row;
    }
    *kept = row;
    kept += truth == kernels::kTrue ? 1 : 0;
  }
  rows.erase(kept, rows.end());
  return errors;
}

std::span<const TermId> Evaluator::evaluate(Batch batch, QueryTerms::Scratch& scratch) {
  Program& program = *program_;
  if (batch.empty()) return {};
  if (program.root.is_variable()) return batch.column(program.root.variable());
  if (batch.size() == 1) {
    program.lone_value = evaluate(batch[0], scratch);
    return {&program.lone_value, 1};
  }

  auto* kernel = program.value_kernel.for_rows(batch.size(), program.root, program.context);
  const TermId* decided =
      kernel != nullptr ? (*kernel)(batch, {kAllRows.data(), batch.size()}) : nullptr;
  if (program.values.size() < batch.size()) program.values.resize(batch.size());
  const std::span<TermId> values(program.values.data(), batch.size());
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (decided != nullptr && decided[row] != kernels::kUndecided) {
      values[row] = decided[row];
    } else {
      program.count_row();
      values[row] = evaluate(batch[row], scratch);
    }
  }
  return values;
}

bool Evaluator::has_small_values() const noexcept { return program_->has_small_values; }

bool is_volatile(const std::string& function) {
  // Each of them can be called with no argument.
  const Function* found = find_function(function, 0);
  return found != nullptr && found->purity == Purity::kVolatile;
}

}  // namespace pathfinder::query::functions
