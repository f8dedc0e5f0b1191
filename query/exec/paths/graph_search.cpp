#include "query/exec/paths/graph_search.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "query/exec/builder.hpp"

namespace pathfinder::query::exec {
namespace {

pathmodes::Tuning tuning_of(const ThreadContext& context) {
  const Options& options = context.shared.options;
  pathmodes::Tuning tuning = options.as_if_large ? pathmodes::eager_tuning() : pathmodes::Tuning();
  tuning.shortcuts = options.optimise;
  if (options.cores) tuning.shares_of_memory *= options.cores->count();
  return tuning;
}

std::optional<rdf_store::Reifiers> reifiers_of(const plan::PathSearch& spec) {
  if (spec.each == nullptr || !spec.each->edge) return {};
  rdf_store::Reifiers reifiers;
  if (spec.edge_test && spec.edge_test->direct) {
    for (const plan::EdgeTest::Property& property : spec.edge_test->direct->properties)
      reifiers.properties.push_back(property.predicate);
  }
  return reifiers;
}

pathmodes::Mark greatest_mark(const algebra::Path& path) {
  pathmodes::Mark mark = path.mark;
  for (const algebra::Path& operand : path.operands) mark = std::max(mark, greatest_mark(operand));
  return mark;
}

}  // namespace

void check_request(pathmodes::Request request, ThreadContext& context) {
  StoreGraph graph(context, rdf_store::GraphSet::of({}));
  pathmodes::SearchContext search(graph, context.budget, context.cancellation, tuning_of(context));
  if (request.mode.selector == pathmodes::Selector::kCheapest)
    request.mode.selector = pathmodes::Selector::kAny;
  const pathmodes::PathFinder checked(std::move(request), search);
}

GraphSearch::GraphSearch(const plan::PathSearch& spec, const pathmodes::Request& request,
                         StepPatterns& patterns, TermId name, bool merges_edges,
                         ThreadContext& context)
    : spec_(spec),
      request_(request),
      patterns_(patterns),
      name_(name),
      merges_edges_(merges_edges),
      context_(context),
      graph_(context, spec.graph.name ? rdf_store::GraphSet::of({name}) : spec.graph.graphs,
             merges_edges ? std::nullopt : reifiers_of(spec), spec.between_nodes),
      search_(graph_, context.budget, context.cancellation, tuning_of(context)),
      known_nodes_(search_),
      imported_(spec.each != nullptr ? spec.each->imports.size() : 0) {
  search_.cores = context.shared.options.cores.get();
}

template <typename Target>
void GraphSearch::set_frame(Target& target) {
  if (spec_.graph.name) target.set(*spec_.graph.name, name_);
  for (std::size_t i = 0; i < imported_.size(); ++i)
    target.set(spec_.each->imports[i].inner, imported_[i]);
}

void GraphSearch::prepare(Row row) {
  for (std::size_t i = 0; i < imported_.size(); ++i) {
    const TermId value = context_.terms.canonical(row[spec_.each->imports[i].outer]);
    if (std::exchange(imported_[i], value) != value) rules_.reset();
  }
  if (patterns_.triples) set_frame(*patterns_.triples);
  if (patterns_.edges) set_frame(*patterns_.edges);
  for (StepPattern& guard : patterns_.guards) set_frame(guard);
  if (!rules_) make_rules();
  if (rules_->whole_path) rules_->whole_path->forget();
}

void GraphSearch::make_rules() {
  rules_ = std::make_unique<Rules>();
  pathmodes::Request request = request_;
  if (patterns_.triples)
    request.rules.triples =
        &rules_->triples.emplace(*patterns_.triples, context_).by_triple(search_);
  if (patterns_.edges) request.rules.edges = &rules_->edges.emplace(*patterns_.edges, context_);
  if (patterns_.edges && spec_.edge_test->succession) {
    for (const auto heading : {pathmodes::Heading::kForward, pathmodes::Heading::kBackward}) {
      const auto side = static_cast<std::size_t>(heading);
      StepSuccession& succession = rules_->successions[side].emplace(
          *spec_.edge_test, patterns_, *rules_->edges, graph_, heading, context_);
      set_frame(succession);
      request.rules.successions[side] = &succession;
    }
  }
  if (spec_.each != nullptr) request.rules.marks = make_mark_rules();
  if (!patterns_.whole_path.empty()) {
    set_frame(rules_->whole_path.emplace(*spec_.each->whole, patterns_.whole_path, context_));
    request.rules.paths = std::ref(*rules_->whole_path);
  }
  request.rules.tables = keep_costs();
  rules_->finder.emplace(std::move(request), search_);
}

pathmodes::TableKeeper* GraphSearch::keep_costs() {
  if (request_.mode.selector != pathmodes::Selector::kCheapest || spec_.each->succession ||
      spec_.each->whole || !search_.tuning.shortcuts) {
    return nullptr;
  }
  std::optional<CostSignature> signature = signature_of(spec_, imported_, context_);
  if (!signature) return nullptr;
  signature->text += merges_edges_ ? "triples" : "edges";
  // Whether records hold properties depends on what is bound around the pattern, not on its text.
  if (spec_.edge_test && spec_.edge_test->direct) signature->text += " with properties";
  return &rules_->kept.emplace(
      std::move(*signature),
      spec_.graph.name ? rdf_store::GraphSet::of({name_}) : spec_.graph.graphs,
      std::bind_front(&GraphSearch::tabulate, this), context_);
}

KeptCosts::Built GraphSearch::tabulate(ThreadContext& context, std::uint64_t expected_arcs,
                                       support::MemoryBudget& memory) const {
  StepPatterns patterns = build_step_patterns(spec_, context);
  GraphSearch twin(spec_, request_, patterns, name_, merges_edges_, context);
  Solution row(context.width());
  for (std::size_t i = 0; i < imported_.size(); ++i)
    row[spec_.each->imports[i].outer] = imported_[i];
  twin.prepare(row.row());
  return {twin.finder().tabulate(expected_arcs, memory), twin.costs().kinds()};
}

std::vector<pathmodes::MarkRules> GraphSearch::make_mark_rules() {
  const algebra::StepCondition& each = *spec_.each;
  if (each.guards.empty() && each.undirected.empty()) return {};
  std::vector<pathmodes::MarkRules> rules(greatest_mark(*spec_.path) + 1);
  for (const pathmodes::Mark mark : each.undirected) rules.at(mark).is_undirected = true;
  for (std::size_t i = 0; i < each.guards.size(); ++i) {
    pathmodes::StepWeights& guard =
        rules_->guards.emplace_back(patterns_.guards[i], context_).by_triple(search_);
    for (const pathmodes::Mark mark : each.guards[i].marks) rules.at(mark).guards.push_back(&guard);
  }
  return rules;
}

bool GraphSearch::has_node(pathmodes::NodeId node) {
  if (known_nodes_.contains(node)) return true;
  if (!graph_.has_node(TermId{node})) return false;
  known_nodes_.insert(node);
  return true;
}

}  // namespace pathfinder::query::exec
