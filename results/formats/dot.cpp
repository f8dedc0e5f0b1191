// Graphviz's DOT language: the paths of an answer, or the triples of a graph, as one picture. In
// a property graph, nodes and edges are drawn too.

#include <fmt/core.h>

#include <array>
#include <boost/container_hash/hash.hpp>
#include <optional>
#include <string>

#include "query/values/short_form.hpp"
#include "results/graph/cypher_notation.hpp"
#include "results/text/escapes.hpp"
#include "results/writer.hpp"
#include "support/hash_table.hpp"
#include "support/utf8.hpp"

namespace pathfinder::results {
namespace {

/// In a label, Graphviz reads escapes such as \N, and entities such as &lt;.
constexpr Escapes kEscapes{{'"', "\\\""}, {'\\', "\\\\"}, {'&', "&amp;"}};

/// In bytes. Graphviz refuses a string of over 16 KiB, and could not draw one usefully.
constexpr std::size_t kLongestLabel = 200;

class DotWriter final : public Writer {
 public:
  explicit DotWriter(const WriterContext& context)
      : answer_(context.answer),
        terms_(answer_.terms()),
        graph_(answer_.property_graph()),
        output_(context.output),
        label_(&context.budget),
        short_form_(answer_.prefixes()),
        numbers_(&context.budget),
        edges_(&context.budget) {
    if (graph_ != nullptr) cypher_.emplace(answer_, context.budget);
    output_.write("digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
  }

  void write(Batch batch, QueryTerms& /*terms*/) override {
    const std::vector<Column>& columns = answer_.columns();
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const auto value = [&](std::size_t column) { return batch[i][columns[column].variable]; };
      if (answer_.kind() == Answer::Kind::kGraph) {
        draw_edge(terms_.canonical(value(0)), terms_.canonical(value(1)),
                  terms_.canonical(value(2)));
      } else {
        for (std::size_t column = 0; column < columns.size(); ++column) draw(value(column));
      }
    }
  }

  [[nodiscard]] bool keeps_ids() const override { return true; }

  void finish() override { output_.write("}\n"); }

 private:
  void draw(TermId value) {
    if (QueryTerms::is_list(value) || QueryTerms::is_map(value)) {
      answer_.cancellation().check();
      for (const TermId item : terms_.items(value)) draw(item);
    } else if (const PathView path = terms_.path(value)) {
      draw_path(path);
    } else if (graph_ != nullptr && value != kNoTerm && !terms_.text(value).starts_with('"')) {
      draw_element(terms_.canonical(value));
    }
  }

  void draw_element(TermId element) {
    if (const auto triple = graph_->edge(element)) {
      const auto [start, type, end] = *triple;
      draw_edge(start, type, end, QueryTerms::is_triple(element) ? kNoTerm : element);
    } else {
      draw_node(element);
    }
  }

  void draw_path(PathView path) {
    if (path) draw_node(path.start());
    for (std::size_t i = 0; i < path.length(); ++i) {
      const auto [from, predicate, to, backwards, reifier] = path.step(i);
      draw_edge(backwards ? to : from, predicate, backwards ? from : to, reifier);
    }
  }

  /// Each reifier of a triple gets an arrow of its own.
  void draw_edge(TermId subject, TermId predicate, TermId object, TermId reifier = kNoTerm) {
    if (!edges_.insert({subject, predicate, object, reifier}).second) return;
    const std::size_t from = draw_node(subject);
    const std::size_t to = draw_node(object);
    output_.write(fmt::format("  n{} -> n{}", from, to));
    label_.clear();
    if (cypher_) {
      cypher_->append_path_edge({subject, predicate, object, false, reifier}, label_);
      cut_label(0);
    } else {
      append_name(predicate);
      if (reifier != kNoTerm) {
        label_ += " ~";
        append_name(reifier);
      }
    }
    write_label();
  }

  /// Returns the node's number, and declares it if it is new.
  std::size_t draw_node(TermId node) {
    const auto [entry, is_new] = numbers_.try_emplace(node, numbers_.size() + 1);
    if (is_new) {
      output_.write(fmt::format("  n{}", entry->second));
      label_.clear();
      append_name(node);
      write_label();
    }
    return entry->second;
  }

  void append_name(TermId id) {
    const std::size_t start = label_.size();
    if (cypher_) {
      cypher_->append(id, label_);
    } else {
      label_ += short_form_.of(terms_.text(id));
    }
    cut_label(start);
  }

  void cut_label(std::size_t start) {
    std::size_t end = start + kLongestLabel;
    if (label_.size() <= end) return;
    while (support::is_continuation_byte(label_[end])) --end;
    label_.erase(end) += "...";
  }

  void write_label() {
    Text attribute = " [label=\"";
    kEscapes.append(label_, attribute);
    output_.write(attribute += "\"];\n");
  }

  Answer& answer_;
  QueryTerms& terms_;
  query::PropertyGraph* graph_;           ///< may be null
  std::optional<CypherNotation> cypher_;  ///< if there is a graph
  support::Output& output_;
  Text label_;
  ShortForm short_form_;
  support::HashMap<TermId, std::size_t> numbers_;
  support::HashSet<std::array<TermId, 4>> edges_;
};

}  // namespace

std::unique_ptr<Writer> make_dot_writer(const WriterContext& context) {
  return std::make_unique<DotWriter>(context);
}

}  // namespace pathfinder::results
