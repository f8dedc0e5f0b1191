#include "query/exec/builder.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "query/algebra/plan/parts.hpp"
#include "query/exec/graph/operators.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/exec/joins/service.hpp"
#include "query/exec/matching/degrees.hpp"
#include "query/exec/matching/operators.hpp"
#include "query/exec/modifiers/operators.hpp"
#include "query/exec/parallel/parallel.hpp"
#include "query/exec/paths/path_operator.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::exec {
namespace {

class Builder {
 public:
  explicit Builder(ThreadContext& context) : context_(context) {}

  OperatorPtr build(const plan::Pipeline& pipeline, const Substitution& frame) {
    OperatorPtr last = make_seed(context_);
    context_.built.push_back({&pipeline, nullptr, last.get()});
    for (const plan::Step& step : pipeline.steps) {
      context_.cancellation.check();
      last = build(step, {context_, std::move(last), step.columns}, frame);
      context_.built.push_back({&pipeline, &step, last.get()});
    }
    return last;
  }

  StepPatterns step_patterns(const plan::PathSearch& search) {
    Evaluators formulas;
    const auto add = [&](const plan::Formula& formula) { formulas.push_back(compile(formula)); };
    if (search.edge_test) std::ranges::for_each(search.edge_test->formulas, add);
    std::ranges::for_each(search.whole_path, add);
    return step_patterns(search, std::move(formulas));
  }

 private:
  OperatorPtr build(const plan::Step& step, Wiring wiring, const Substitution& frame) {
    using namespace plan;
    Evaluators formulas;
    for_each_formula(step, [&](const Formula& formula) { formulas.push_back(compile(formula)); });
    const auto wired = [&] { return std::move(wiring); };
    return std::visit(
        support::Overloaded{
            [&](const Scan& s) { return make_scan(wired(), s); },
            [&](const TripleTerms& s) { return make_triple_terms(wired(), s); },
            [&](const PredicateCounts& s) { return make_predicate_counts(wired(), s); },
            [&](const Membership& s) { return make_membership(wired(), s); },
            [&](const Neighbours& s) {
              return s.is_expansion() ? make_expansion(wired(), s) : make_leapfrog_join(wired(), s);
            },
            [&](const HasNeighbour& s) { return make_has_neighbour(wired(), s); },
            [&](const GraphNames& s) { return make_graph_names(wired(), s); },
            [&](const Nodes& s) { return make_nodes(wired(), s); },
            [&](const Edges& s) { return make_edges(wired(), s); },
            [&](const Seek& s) { return make_seek(wired(), s, std::move(formulas)); },
            [&](const PathSearch& s) {
              return make_path_operator(wired(), s, frame, step_patterns(s, std::move(formulas)));
            },
            [&](const Table& s) { return make_table(wired(), s); },
            [&](const HashJoin& s) { return make_hash_join(wired(), s, build(s.side, frame)); },
            [&](const HashMinus& s) {
              return make_hash_minus(wired(), s, build(s.side, frame), frame);
            },
            [&](const EqualityKeys& s) {
              return make_equality_keys(wired(), s, std::move(formulas[0]));
            },
            [&](const EqualTerms& s) {
              return make_equal_terms(wired(), s, std::move(formulas[0]));
            },
            [&](const Union& s) { return build_union(wired(), s, frame); },
            [&](const LeftJoin& s) {
              return make_left_join(wired(), s, build(s.branch.pipeline, frame));
            },
            [&](const SemiJoin& s) {
              return make_semi_join(wired(), s, build(s.branch.pipeline, frame));
            },
            [&](const RemoteJoin& s) { return make_remote_join(wired(), answers_to(*s.call)); },
            [&](const SendBindings& s) {
              return make_send_bindings(wired(), answers_to(*s.call), s.is_all);
            },
            [&](const Parallel& s) { return make_parallel(wired(), s); },
            [&](const Filter& s) { return make_filter(wired(), s, std::move(formulas)); },
            [&](const Extend& s) { return make_extend(wired(), s, std::move(formulas)); },
            [&](const Unfold& s) { return make_unfold(wired(), s, std::move(formulas[0])); },
            [&](const Unwind& s) { return make_unwind(wired(), s, std::move(formulas[0])); },
            [&](const Grouping& s) { return make_grouping(wired(), s, std::move(formulas)); },
            [&](const Sort& s) { return make_sort(wired(), s, std::move(formulas)); },
            [&](const Distinct& s) { return make_distinct(wired(), s); },
            [&](const Slice& s) { return make_slice(wired(), s); },
            [&](const Construct& s) { return make_construct(wired(), s); },
            [&](const Describe& s) { return make_describe(wired(), s); }},
        step.action);
  }

  Side build(const plan::TableSide& side, const Substitution& frame) {
    const Substitution& own = side.correlated ? frame : context_.outermost;
    return {build(side.pipeline, own), own};
  }

  OperatorPtr build_union(Wiring wiring, const plan::Union& step, const Substitution& frame) {
    auto own = step.is_frame ? std::make_unique<Substitution>() : nullptr;
    std::vector<OperatorPtr> branches;
    branches.reserve(step.branches.size());
    for (const plan::Pipeline& branch : step.branches)
      branches.push_back(build(branch, own ? *own : frame));
    return make_union(std::move(wiring), std::move(branches), std::move(own));
  }

  std::unique_ptr<Frame> build_frame(const plan::Pipeline& pipeline) {
    auto frame = std::make_unique<Frame>();
    frame->rows = build(pipeline, frame->substitution);
    return frame;
  }

  functions::Evaluator compile(const plan::Formula& formula) {
    const auto plan_pattern = [&](const algebra::Expression& read) -> functions::PatternReader {
      const auto exists =
          std::ranges::find(formula.exists, read.pattern.get(), &plan::Formula::Exists::pattern);
      PATHFINDER_CHECK(exists != formula.exists.end());
      const std::shared_ptr<Frame> frame = build_frame(exists->pipeline);
      if (read.kind == algebra::Expression::Kind::kExists) {
        return
            [frame](Row row) { return rdf_store::boolean_id(!frame->enter(row).next(1).empty()); };
      }
      return [frame, result = read.variable](Row row) {
        const Batch first = frame->enter(row).next(1);
        return first.empty() ? kNoTerm : first[0][result];
      };
    };
    functions::DegreeCounter count_degree;
    if (formula.graph) {
      count_degree =
          std::bind_front(&Degrees::of, std::make_shared<Degrees>(context_, *formula.graph));
    }
    return {*formula.expression, context_.environment, plan_pattern, count_degree,
            context_.width()};
  }

  StepPatterns step_patterns(const plan::PathSearch& search, Evaluators formulas) {
    StepPatterns patterns;
    const auto whole = formulas.end() - static_cast<std::ptrdiff_t>(search.whole_path.size());
    std::move(formulas.begin(), whole, std::back_inserter(patterns.formulas));
    std::move(whole, formulas.end(), std::back_inserter(patterns.whole_path));
    if (const auto& test = search.edge_test) {
      patterns.edges.emplace(test->test, context_, build_frame(test->test.pipeline), nullptr);
      if (test->direct) patterns.edges->read_records(*test, patterns.formulas, context_);
    }
    if (search.triple_test) patterns.triples.emplace(step_pattern(*search.triple_test));
    for (const plan::StepTest& guard : search.guards)
      patterns.guards.push_back(step_pattern(guard));
    return patterns;
  }

  StepPattern step_pattern(const plan::StepTest& test) {
    std::unique_ptr<Frame> one_step = build_frame(test.pipeline);
    return {test, context_, std::move(one_step),
            test.listing ? build_frame(test.listing->pipeline) : nullptr};
  }

  std::shared_ptr<ServiceAnswers> answers_to(const plan::RemoteCall& call) {
    std::shared_ptr<ServiceAnswers>& answers = answers_[&call];
    if (!answers) answers = std::make_shared<ServiceAnswers>(context_, call);
    return answers;
  }

  ThreadContext& context_;
  std::map<const plan::RemoteCall*, std::shared_ptr<ServiceAnswers>> answers_;
};

}  // namespace

OperatorPtr build(const plan::Pipeline& pipeline, ThreadContext& context) {
  return Builder(context).build(pipeline, context.outermost);
}

StepPatterns build_step_patterns(const plan::PathSearch& search, ThreadContext& context) {
  return Builder(context).step_patterns(search);
}

}  // namespace pathfinder::query::exec
