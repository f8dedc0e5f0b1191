// Graphviz's DOT language: the paths of an answer, or the triples of a graph, as one picture.

#include <fmt/core.h>

#include <array>
#include <boost/container_hash/hash.hpp>
#include <string>

#include "query/values/short_form.hpp"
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
        output_(context.output),
        short_form_(answer_.prefixes()),
        numbers_(&context.budget),
        edges_(&context.budget) {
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
        for (std::size_t column = 0; column < columns.size(); ++column) {
          draw_path(terms_.path(value(column)));
        }
      }
    }
  }

  [[nodiscard]] bool keeps_ids() const override { return true; }

  void finish() override { output_.write("}\n"); }

 private:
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
    write_label(reifier == kNoTerm ? name_of(predicate)
                                   : name_of(predicate) + " ~" + name_of(reifier));
  }

  /// Returns the node's number, and declares it if it is new.
  std::size_t draw_node(TermId node) {
    const auto [entry, is_new] = numbers_.try_emplace(node, numbers_.size() + 1);
    if (is_new) {
      output_.write(fmt::format("  n{}", entry->second));
      write_label(name_of(node));
    }
    return entry->second;
  }

  std::string name_of(TermId id) {
    std::string label = short_form_.of(terms_.text(id));
    if (label.size() > kLongestLabel) {
      std::size_t end = kLongestLabel;
      while (support::is_continuation_byte(label[end])) --end;
      label.erase(end) += "...";
    }
    return label;
  }

  void write_label(std::string_view label) {
    Text attribute = " [label=\"";
    kEscapes.append(label, attribute);
    output_.write(attribute += "\"];\n");
  }

  Answer& answer_;
  QueryTerms& terms_;
  support::Output& output_;
  ShortForm short_form_;
  support::HashMap<TermId, std::size_t> numbers_;
  support::HashSet<std::array<TermId, 4>> edges_;
};

}  // namespace

std::unique_ptr<Writer> make_dot_writer(const WriterContext& context) {
  return std::make_unique<DotWriter>(context);
}

}  // namespace pathfinder::results
