#include "query/exec/paths/step_succession.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "query/exec/paths/kept_rows.hpp"
#include "query/exec/paths/property_facts.hpp"
#include "support/error.hpp"

namespace pathfinder::query::exec {
namespace {

using pathmodes::Heading;
using pathmodes::kInfinity;
using pathmodes::NodeId;
using pathmodes::PathEdge;
using pathmodes::Word;

// In place of a weight. Each is an error only if the search comes to the step.
constexpr double kBadCost = -1;
constexpr double kAmbiguous = -2;

}  // namespace

class StepSuccession::EvaluatedRelation final : public pathmodes::Relation {
 public:
  EvaluatedRelation(StepSuccession& owner, std::optional<pathmodes::Label> label, bool inverse,
                    pathmodes::Mark mark)
      : owner_(owner),
        stored_(owner.graph_.relation(label, inverse)),
        label_(label),
        inverse_(inverse),
        mark_(mark),
        rows_(owner.context_.budget) {}

  pathmodes::Row row(NodeId node) override {
    const pathmodes::Row* const known = rows_.find(node);
    return known != nullptr ? *known : evaluate(node);
  }

  std::unique_ptr<pathmodes::NodeSource> sources() override { return stored_.sources(); }
  std::uint64_t degree(NodeId node) override { return stored_.degree(node); }
  Size size() override { return stored_.size(); }
  bool expect(std::uint64_t rows) override { return stored_.expect(rows); }
  void prefetch(std::span<const NodeId> nodes) override { stored_.prefetch(nodes); }

 private:
  struct Allowed {
    NodeId node;
    pathmodes::Label label;
    std::size_t record;  ///< where it starts
  };

  pathmodes::Row evaluate(NodeId node) {
    support::MemoryBudget* const budget = &owner_.context_.budget;
    std::pmr::vector<Allowed> steps(budget);
    std::pmr::vector<Word> records(budget);
    const pathmodes::Row row = stored_.row(node);
    row.with_nodes([&](auto nodes) {
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        owner_.context_.cancellation.check();
        const pathmodes::Step step{nodes[i], label_ ? *label_ : row.labels[i], inverse_, mark_,
                                   row.records[i]};
        const std::size_t record = records.size();
        if (owner_.append_record(PathEdge::of(node, step, owner_.heading_), records))
          steps.push_back({step.node, step.label, record});
      }
    });

    std::stable_sort(steps.begin(), steps.end(), [&](const Allowed& a, const Allowed& b) {
      if (a.label != b.label) return a.label < b.label;
      const bool is_ambiguous = owner_.weight_in(&records[a.record]) == kAmbiguous;
      const bool is_other_ambiguous = owner_.weight_in(&records[b.record]) == kAmbiguous;
      if (is_ambiguous || is_other_ambiguous) return !is_ambiguous;
      return owner_.condition_.sorts_before(&records[a.record], &records[b.record]);
    });

    const std::size_t width = owner_.weight_word_ + 1 + owner_.condition_.appended_words();
    std::pmr::vector<Word> words(budget);
    words.reserve(records.size() + 2 * steps.size());
    for (const Allowed& step : steps)
      words.insert(words.end(), &records[step.record], &records[step.record] + width);
    for (const Allowed& step : steps) words.push_back(step.node);
    for (const Allowed& step : steps) words.push_back(step.label);
    const std::span<const Word> columns = std::span(words).subspan(records.size());
    return rows_.keep(node, {.nodes = columns.first(steps.size()),
                             .labels = columns.last(label_ ? 0 : steps.size()),
                             .records = {words.data(), width}});
  }

  StepSuccession& owner_;
  pathmodes::Relation& stored_;
  std::optional<pathmodes::Label> label_;
  bool inverse_;
  pathmodes::Mark mark_;
  KeptRows rows_;
};

StepSuccession::StepSuccession(const plan::EdgeTest& test, StepPatterns& patterns, StepCosts& costs,
                               StoreGraph& graph, Heading heading, ThreadContext& context)
    : test_(test),
      pattern_(*patterns.edges),
      costs_(costs),
      graph_(graph),
      heading_(heading),
      context_(context),
      condition_(test, patterns.formulas, heading, context),
      ambiguous_(&context.budget) {
  has_dominance_ = condition_.has_dominance();
  const std::span<const Variable> next = condition_.next_variables();
  const std::span<const Variable> last = condition_.last_variables();
  if (test.direct && condition_.can_read_properties() && use_stored_rows(next[0], last[0])) return;

  weight_word_ = 1 + (test.direct ? test.direct->properties.size() : 0);
  memory_word_ = weight_word_ + 1;
  condition_.read_appended_words(memory_word_);
  variables_.assign(next.begin(), next.end());
  variables_.insert(variables_.end(), last.begin(), last.end());
  values_.resize(variables_.size());
}

StepSuccession::~StepSuccession() = default;

bool StepSuccession::use_stored_rows(Variable next, Variable last) {
  const plan::EdgeTest::Direct& direct = *test_.direct;
  const std::optional<std::size_t> key = sole_property(next);
  const std::optional<std::size_t> memory = sole_property(last);
  if (!key || !memory) return false;
  const auto kind_of = [&](std::size_t property) {
    return kind_of_objects(context_.snapshot, direct.properties[property].predicate);
  };
  const rdf_store::InlineKind kind = kind_of(*key);
  if (kind == rdf_store::InlineKind::kNone) return false;

  sort_by_ = key;
  memory_word_ = 1 + *memory;
  condition_.read_properties(1 + *key);
  allows_every_edge_ = direct.properties.size() == 1 && direct.filters.empty() && !direct.cost;
  key_is_optional_ = direct.properties[*key].is_optional;
  // Two doubles may be one value though their ids differ.
  const std::optional<functions::Comparison> order = condition_.order_of_variables();
  if (order && !is_double(kind) && kind_of(*memory) == kind) {
    threshold_ = {1 + *key,          spelling_bits(kind), *order < functions::Comparison::kEqual,
                  !holds(*order, 0), key == memory,       allows_every_edge_};
  }
  return true;
}

/// The property that binds the variable, if no subject has it twice.
std::optional<std::size_t> StepSuccession::sole_property(Variable variable) const {
  const std::vector<plan::EdgeTest::Property>& properties = test_.direct->properties;
  const auto found = std::ranges::find_if(properties, [&](const plan::EdgeTest::Property& each) {
    return each.binds && each.object.variable == variable;
  });
  if (found == properties.end() || !is_functional(context_.snapshot, found->predicate)) return {};
  return found - properties.begin();
}

pathmodes::Relation& StepSuccession::relation(std::optional<pathmodes::Label> label, bool inverse,
                                              pathmodes::Mark mark) {
  if (sort_by_) return graph_.sorted_relation(label, inverse, sort_by_);
  std::unique_ptr<EvaluatedRelation>& relation = relations_[{label, inverse, mark}];
  if (!relation) relation = std::make_unique<EvaluatedRelation>(*this, label, inverse, mark);
  return *relation;
}

double StepSuccession::weight_in(const Word* record) const noexcept {
  return std::bit_cast<double>(record[weight_word_]);
}

double StepSuccession::weight(const PathEdge& step) {
  if (allows_every_edge_) return key_is_optional_ || step.record[memory_word_] != 0 ? 0 : kInfinity;
  if (sort_by_) return costs_.weight(step);
  const double weight = weight_in(step.record);
  // Only a lower bound is asked of an ambiguous step, as `ranges` refuses it.
  return weight == kBadCost ? costs_.weight(step) : std::max(weight, 0.0);
}

/// Appends nothing, and returns false, if the pattern forbids the step.
bool StepSuccession::append_record(const PathEdge& step, std::pmr::vector<Word>& records) {
  double least = kInfinity;
  std::optional<Variable> ambiguous;
  pattern_.run(step, [&](Row solution) {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const TermId value = context_.terms.canonical(solution[variables_[i]]);
      if (std::exchange(values_[i], value) != value && least != kInfinity)
        ambiguous = variables_[i];
    }
    least = std::min(least, costs_.weight_of(solution[pattern_.test().cost]).value_or(kBadCost));
    return !ambiguous;
  });
  if (least == kInfinity) return false;

  for (std::size_t i = 0; i < weight_word_; ++i)
    records.push_back(step.record != nullptr ? step.record[i] : 0);
  records.push_back(std::bit_cast<Word>(ambiguous ? kAmbiguous : least));
  if (ambiguous) {
    records.resize(records.size() + condition_.appended_words(), ambiguous_.size());
    ambiguous_.emplace_back(step.key, step.record != nullptr ? *step.record : 0, *ambiguous);
  } else {
    const std::size_t next = condition_.next_variables().size();
    condition_.append_words(std::span(values_).first(next), std::span(values_).subspan(next),
                            records);
  }
  return true;
}

std::span<const StepSuccession::Range> StepSuccession::ranges(pathmodes::Memory last,
                                                              pathmodes::Records records,
                                                              std::size_t size) {
  ranges_.clear();
  if (size == 0) return {};
  if (!sort_by_ && weight_in(records[size - 1]) == kAmbiguous) {
    const auto& [step, reifier, variable] = ambiguous_[records[size - 1][memory_word_]];
    throw support::InputError(fmt::format(
        "WHILE reads ?{}, which has several values for {}; {}",
        context_.plan.variables[index_of(variable)], pattern_.describe({step, false, 0, &reifier}),
        pattern_.test().each->edge ? "give each value an edge of its own, which ~ ?edge then tells "
                                     "apart, or keep one with a FILTER inside EACH"
                                   : "if they belong to parallel edges, tell those apart with ~ "
                                     "?edge, as in EACH (?from, ?predicate, ?to ~ ?edge)"));
  }
  if (last == pathmodes::kNoMemory) {
    ranges_.push_back({0, size, true});
  } else {
    condition_.add_ranges(last, records, size, ranges_);
  }
  return ranges_;
}

}  // namespace pathfinder::query::exec
