#include "query/exec/paths/path_operator.hpp"

#include <map>
#include <utility>

#include "pathmodes/path_finder.hpp"
#include "query/exec/flat_map.hpp"
#include "query/exec/paths/graph_search.hpp"
#include "query/exec/paths/path_terms.hpp"
#include "query/exec/paths/request.hpp"
#include "query/functions/numbers.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::bits_of;

class PathOperator final : public FlatMap {
 public:
  PathOperator(Wiring& wiring, const plan::PathSearch& spec, const Substitution& frame,
               StepPatterns each)
      : FlatMap(wiring),
        spec_(spec),
        frame_(frame),
        each_(std::move(each)),
        request_(request_of(spec, context().terms)),
        path_(context().budget) {
    check_request(request_, context());  // now, before any row is written
  }

 private:
  void begin(Row row) override {
    // Edges with records take longer to read, and their arrays to build.
    const bool may_merge = spec_.between_nodes && !spec_.edge_test && spec_.whole_path.empty();
    prepare_search(row, may_merge);
    const std::optional<pathmodes::Ends> ends = ends_of(row);
    if (ends && may_merge && !is_best_merged(*ends)) prepare_search(row, false);
    has_paths_ = ends.has_value();
    if (ends) search_->finder().open(*ends);
  }

  Progress expand(Row row, BatchBuffer& out) override {
    if (!has_paths_) return Progress::kRowDone;
    if (spec_.counts_all_pairs) return count_all(row, out);
    pathmodes::SearchContext& search = search_->context();
    search.pause_after(kPatience);
    while (search_->finder().next()) {
      if (!bind(out.push(row), out)) out.pop();
      if (out.full()) return Progress::kPaused;
    }
    return search.should_pause() ? Progress::kPaused : Progress::kRowDone;
  }

  [[nodiscard]] std::string method() const override {
    return search_ != nullptr ? search_->finder().describe() : "";
  }

  void prepare_search(Row row, bool merges_edges) {
    merges_edges_ = merges_edges;
    search_ = &search_for(row);
    search_->prepare(row);
  }

  /// To look up the reifiers of a path afterwards pays only if there are few paths.
  [[nodiscard]] bool is_best_merged(const pathmodes::Ends& ends) const {
    return search_->finder().can_merge_parallel_edges(ends) &&
           (!spec_.edges_are_read || (ends.first && ends.last));
  }

  GraphSearch& search_for(Row row) {
    const std::optional<Variable> name = spec_.graph.name;
    const TermId graph = name ? context().terms.canonical(row[*name]) : kNoTerm;
    const std::pair key(graph, merges_edges_);
    if (const auto known = searches_.find(key); known != searches_.end()) return known->second;
    constexpr std::size_t kMostGraphsKept = 8;
    search_ = nullptr;
    if (searches_.size() == kMostGraphsKept) searches_.clear();
    return searches_.try_emplace(key, spec_, request_, each_, graph, merges_edges_, context())
        .first->second;
  }

  /// Empty if no path can join the row.
  std::optional<pathmodes::Ends> ends_of(Row row) {
    TermId first = spec_.subject.in(row);
    TermId last = spec_.object.in(row);
    if (spec_.path_variable && row[*spec_.path_variable] != kNoTerm) {
      const PathView path = context().terms.path(row[*spec_.path_variable]);
      if (!path) return std::nullopt;
      if (first == kNoTerm) first = path.start();
      if (last == kNoTerm) last = path.end();
    }
    pathmodes::Ends ends{
        .equal = spec_.subject == spec_.object,
        .first_recurs = !spec_.subject.is_variable() && spec_.object.is_variable()};
    if (!fix(ends.first, first) || !fix(ends.last, last)) return std::nullopt;
    return ends;
  }

  /// Makes `term`, if there is one, an end. Returns false if no path can have it as one.
  bool fix(std::optional<pathmodes::NodeId>& end, TermId term) {
    if (term == kNoTerm) return true;
    QueryTerms& terms = context().terms;
    // The path of no steps needs a node of the graph, unless the pattern itself names an end.
    const bool may_stay = search_->finder().matches_empty_path();
    const bool is_named = is_constant(spec_.subject) || is_constant(spec_.object);
    const std::optional<TermId> id =
        may_stay && is_named ? terms.canonical(term) : terms.stored(term);
    if (!id) return false;
    end = bits_of(*id);
    return !may_stay || is_named || search_->has_node(*end);
  }

  [[nodiscard]] bool is_constant(const Slot& slot) const {
    return !slot.is_variable() || (!spec_.mode && slot.in(frame_.row) != kNoTerm);
  }

  /// Returns false if the path does not join with the row.
  bool bind(OpenRow row, BatchBuffer& out) {
    pathmodes::PathFinder& finder = search_->finder();
    QueryTerms& terms = context().terms;
    const auto bind_end = [&](const Slot& slot, pathmodes::NodeId node) {
      return !slot.is_variable() || row.unify(slot.variable, TermId{node}, terms);
    };
    if (!bind_end(spec_.subject, finder.first()) || !bind_end(spec_.object, finder.last())) {
      return false;
    }
    if (spec_.count) row[*spec_.count] = term_of(finder.count(), out);
    if (request_.output != pathmodes::Output::kPaths) return true;
    const std::optional<Variable> path = spec_.path_variable;
    const std::optional<Variable> cost = spec_.cost_variable;
    StoreGraph* const reifiers =
        merges_edges_ && spec_.edges_are_read ? &search_->graph() : nullptr;
    if (spec_.marks_variable)
      row[*spec_.marks_variable] = path_.marks_of(finder.path(), out.scratch());
    return (!path ||
            row.unify(*path, path_.term_of(finder.path(), out.scratch(), reifiers), terms)) &&
           (!cost || row.unify(*cost, total_cost(out), terms));
  }

  TermId total_cost(BatchBuffer& out) {
    pathmodes::PathFinder& finder = search_->finder();
    if (request_.mode.selector == pathmodes::Selector::kCheapest) {
      if (const auto total = search_->costs().exact_total(finder.weight())) return *total;
    }
    return search_->costs().total(finder.path(), out.scratch());
  }

  Progress count_all(Row row, BatchBuffer& out) {
    pathmodes::Count all;
    while (search_->finder().next()) all += search_->finder().count();
    if (all.saturated() != 0) out.push(row)[*spec_.count] = term_of(all, out);
    return Progress::kRowDone;
  }

  static TermId term_of(const pathmodes::Count& count, BatchBuffer& out) {
    const std::uint64_t small = count.saturated();
    if (small < rdf_store::kIntegerBias) {
      return rdf_store::integer_id(static_cast<std::int64_t>(small));
    }
    return functions::add_integer(count.to_string(), out.scratch());
  }

  const plan::PathSearch& spec_;
  const Substitution& frame_;
  StepPatterns each_;
  pathmodes::Request request_;
  std::map<std::pair<TermId, bool>, GraphSearch> searches_;
  GraphSearch* search_ = nullptr;
  bool merges_edges_ = false;  ///< of `search_`
  bool has_paths_ = false;
  PathTerms path_;
};

}  // namespace

OperatorPtr make_path_operator(Wiring wiring, const plan::PathSearch& step,
                               const Substitution& frame, StepPatterns each) {
  return std::make_unique<PathOperator>(wiring, step, frame, std::move(each));
}

}  // namespace pathfinder::query::exec
