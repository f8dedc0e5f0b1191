#include "query/algebra/plan/outline.hpp"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "query/algebra/labels.hpp"
#include "query/algebra/plan/parts.hpp"

namespace pathfinder::query::plan {
namespace {

/// Says in a line what a step does.
class StepLabel {
 public:
  StepLabel(const algebra::Labels& labels, QueryTerms& terms) : labels_(labels), terms_(terms) {}

  std::string operator()(const Scan& scan) const {
    const std::string predicate =
        scan.excluded ? "!(" + list(*scan.excluded, "|") + ")" : of(scan.predicate);
    return fmt::format("{}{} {} {} {}{}{}{}", counted(scan.count),
                       scan.joins ? "index join" : "scan", of(scan.subject), predicate,
                       of(scan.object), in(scan.graph),
                       scan.objects ? ", in ranges of " + of(scan.object) : "",
                       scan.counts_by_object ? ", by " + of(scan.object) : "");
  }
  std::string operator()(const TripleTerms& terms) const {
    return fmt::format("triple term {} = <<( {} {} {} )>>", of(terms.term), of(terms.subject),
                       of(terms.predicate), of(terms.object));
  }
  std::string operator()(const PredicateCounts& counts) const {
    return "count of triples by " + of(counts.predicate);
  }
  std::string operator()(const Membership& test) const {
    return fmt::format("{} join {} {} {}", test.negated ? "anti" : "index", of(test.subject),
                       of(test.predicate), of(test.object));
  }
  std::string operator()(const Neighbours& join) const {
    std::string text =
        counted(join.count) + (join.links.size() > 1 ? "leapfrog join " : "index join ");
    for (const Link& link : join.links) {
      text += (&link == join.links.data() ? "" : " . ") + of(link, of(join.target));
    }
    return text;
  }
  std::string operator()(const HasNeighbour& test) const {
    return (test.negated ? "anti join " : "semi join ") + of(test.link, "[]");
  }
  std::string operator()(const GraphNames& names) const {
    return (names.name.is_variable() ? "graphs " : "graph ") + of(names.name);
  }
  std::string operator()(const Nodes& nodes) const {
    if (nodes.is_test) return "test of node " + of(nodes.node);
    return "scan of nodes " + of(nodes.node) + (nodes.sources.empty() ? "" : " with such edges");
  }
  std::string operator()(const Edges& edges) const {
    const algebra::EdgeMatch& match = *edges.match;
    const std::string types = algebra::short_list(match.types, "|", [&](const std::string& iri) {
      return labels_.of(rdf_store::Term::iri(iri));
    });
    const bool is_forward = edges.anchor != Edges::Anchor::kTo;
    return fmt::format(
        "{}{} ({}){}-[{}]-{}({}){}", counted(edges.count),
        edges.anchor == Edges::Anchor::kReifier ? "edge of " + of(match.reifier) : "edges",
        of(edges.near()), match.backwards || is_forward ? "" : "<", types,
        match.backwards || !is_forward ? "" : ">", of(edges.far()),
        edges.uncounted.empty() ? "" : ", but for those before");
  }
  std::string operator()(const Seek& seek) const {
    const auto spell = [&](const algebra::Expression* filter) { return labels_.of(*filter); };
    return "seek " + of(seek.element) + " by " + algebra::short_list(seek.written, ", ", spell);
  }
  std::string operator()(const PathSearch& search) const {
    const auto& written = search.written->value;
    const auto* own = std::get_if<algebra::PathPattern>(&written);
    const std::string pattern =
        own != nullptr ? labels_.of(*own) : labels_.of(std::get<algebra::PropertyPath>(written));
    if (search.part == PathSearch::Part::kStarts) return "starts of " + pattern + in(search.graph);
    const bool is_narrowed = own != nullptr && to_string(own->mode) != to_string(*search.mode);
    std::string narrowing;
    if (is_narrowed) {
      narrowing = search.mode->selector == pathmodes::Selector::kAny
                      ? ", one for each pair of ends"
                      : ", as " + to_string(*search.mode);
    }
    return counted(search.count) + "path " + pattern + in(search.graph) + narrowing +
           (search.length_variable ? ", its length as " + of(*search.length_variable) : "") +
           (search.max_length ? fmt::format(", at most {} steps", *search.max_length) : "") +
           (search.max_cost ? fmt::format(", at a cost of at most {:.3g}", *search.max_cost) : "");
  }
  std::string operator()(const Table& table) const {
    return "values " + list(table.values->variables, " ");
  }
  std::string operator()(const HashJoin& join) const {
    return join.side.keys.empty() ? "product" : "hash join on " + list(join.side.keys, " ");
  }
  std::string operator()(const HashMinus& minus) const {
    return "minus, by hash on " + list(minus.shared, " ");
  }
  std::string operator()(const EqualityKeys& keys) const { return "hash " + of(keys.key); }
  std::string operator()(const EqualTerms& terms) const {
    return "terms equal to " + of(terms.term);
  }
  std::string operator()(const Union& choice) const {
    return choice.is_frame ? "subquery in each graph" : "union";
  }
  std::string operator()(const LeftJoin& /*join*/) const { return "optional"; }
  std::string operator()(const SemiJoin& join) const {
    return join.negated ? "anti join" : "semi join";
  }
  std::string operator()(const RemoteJoin& join) const {
    return "service " + of(join.call->endpoint);
  }
  std::string operator()(const SendBindings& send) const {
    return "send " + list(send.call->sent, " ") + " to " + of(send.call->endpoint);
  }
  std::string operator()(const Parallel& /*parallel*/) const { return "parallel"; }
  std::string operator()(const Filter& filter) const {
    return "filter " + list(filter.conditions, ", ");
  }
  std::string operator()(const Extend& extend) const {
    return "bind " + list(extend.assignments, ", ");
  }
  std::string operator()(const Unwind& unwind) const { return "unwind " + of(unwind.list); }
  std::string operator()(const Unfold& unfold) const { return "unfold " + of(unfold.path); }
  std::string operator()(const Grouping& grouping) const {
    return grouping.keys.empty() ? "aggregate" : "group by " + list(grouping.keys, ", ");
  }
  std::string operator()(const Sort& sort) const {
    return (sort.first ? fmt::format("top {} by ", *sort.first) : "sort by ") +
           list(sort.keys, ", ");
  }
  std::string operator()(const Distinct& distinct) const {
    return distinct.may_forget ? "distinct triples" : "distinct " + list(distinct.variables, " ");
  }
  std::string operator()(const Slice& slice) const {
    return (slice.limit ? fmt::format("limit {}", *slice.limit) : "no limit") +
           (slice.offset > 0 ? fmt::format(", offset {}", slice.offset) : "");
  }
  std::string operator()(const Construct& /*construct*/) const { return "construct"; }
  std::string operator()(const Describe& /*describe*/) const { return "describe"; }

 private:
  static std::string counted(std::optional<Variable> count) { return count ? "count of " : ""; }

  [[nodiscard]] std::string in(const ActiveGraph& graph) const {
    return graph.name ? " in " + of(*graph.name) : "";
  }
  [[nodiscard]] std::string of(Variable variable) const { return labels_.of(variable); }
  [[nodiscard]] std::string of(TermId id) const { return labels_.of(terms_.term(id)); }
  [[nodiscard]] std::string of(const Slot& slot) const {
    return slot.is_variable() ? of(slot.variable) : of(slot.constant);
  }
  [[nodiscard]] std::string of(const Link& link, const std::string& other) const {
    const bool forward = link.edges.direction == rdf_store::Direction::kForward;
    return fmt::format("{} {} {}", forward ? of(link.anchor) : other, of(link.edges.predicate),
                       forward ? other : of(link.anchor));
  }
  [[nodiscard]] std::string of(const Formula& formula) const {
    return labels_.of(*formula.expression);
  }
  [[nodiscard]] std::string of(const Filter::Condition& condition) const {
    return of(condition.formula);
  }
  [[nodiscard]] std::string of(const Assignment& assignment) const {
    return labels_.of(*assignment.value.expression, assignment.variable);
  }
  [[nodiscard]] std::string of(const Sort::Key& key) const {
    return key.descending ? "DESC(" + of(key.value) + ")" : of(key.value);
  }
  template <typename List>
  [[nodiscard]] std::string list(const List& parts, std::string_view separator) const {
    return algebra::short_list(parts, separator,
                               [this](const auto& part) { return this->of(part); });
  }

  const algebra::Labels& labels_;
  QueryTerms& terms_;
};

struct Heading {
  const Pipeline* pipeline;
  std::string label;
};

std::vector<Heading> parts_of(const Step& step) {
  std::vector<Heading> parts;
  for_each_part(step, [&](const Pipeline& part, Role) { parts.push_back({&part, "pattern"}); });
  if (step.is<Parallel>()) {
    parts.front().label = "source";
    parts.back().label = "each thread";

  } else if (const auto* search = step.as<PathSearch>()) {
    for (Heading& part : parts) {
      const auto is_listed = [&](const StepTest& test) {
        return test.listing && part.pipeline == &test.listing->pipeline;
      };
      if ((search->triple_test && is_listed(*search->triple_test)) ||
          std::ranges::any_of(search->guards, is_listed))
        part.label = "list of all steps";
      const std::optional<EdgeTest>& edges = search->edge_test;
      if (edges && edges->direct && part.pipeline == &edges->test.pipeline)
        part.label = "pattern, for an edge with several values";
    }
  }
  return parts;
}

void draw(const Heading& heading, const std::string& lead, const std::string& indent,
          const StepLabel& label, std::vector<OutlineLine>& out) {
  const auto branch = [](bool is_last) { return is_last ? "└─ " : "├─ "; };
  const auto trunk = [](bool is_last) { return is_last ? "   " : "│  "; };
  out.push_back({lead, heading.label, heading.pipeline});
  for (const Step& step : heading.pipeline->steps) {
    const bool last_step = &step == &heading.pipeline->steps.back();
    out.push_back(
        {indent + branch(last_step), std::visit(label, step.action), heading.pipeline, &step});
    const std::string below = indent + trunk(last_step);
    const std::vector<Heading> parts = parts_of(step);
    for (const Heading& part : parts) {
      const bool last_part = &part == &parts.back();
      draw(part, below + branch(last_part), below + trunk(last_part), label, out);
    }
  }
}

}  // namespace

std::vector<OutlineLine> outline(const Plan& plan, const Prefixes& prefixes, QueryTerms& terms) {
  const algebra::Labels labels(plan.variables, prefixes);
  std::vector<OutlineLine> lines;
  draw({&plan.root, "query"}, "", "", StepLabel(labels, terms), lines);
  return lines;
}

}  // namespace pathfinder::query::plan
