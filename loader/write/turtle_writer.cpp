#include "loader/write/turtle_writer.hpp"

#include <fmt/core.h>
#include <sord/sord.h>

#include <array>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "loader/write/abbreviator.hpp"
#include "loader/write/annotations.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/c_library.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kChunkStatements = 10'000;
constexpr std::size_t kChunkBytes = 4 * support::kMebibyte;

/// Subject, predicate, object and graph, as Turtle spells them.
using Spellings = std::array<std::string, 4>;

/// `a` as Sord gets it: it sorts before every other predicate, so a subject's types come first.
constexpr const char* kType = " a";

/// Statements in a Sord model, which groups them and drops repeats.
///
/// Every term goes in as an opaque blank node that is labelled with its spelling, since Sord's
/// literals end at a NUL and keep only 15 letters of a language tag.
class Chunk {
 public:
  void add(Spellings spellings) {
    if (spellings[SORD_PREDICATE] == "a") spellings[SORD_PREDICATE] = kType;
    std::array<SordNode*, 4> nodes = {};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      nodes[i] = sord_new_blank(world_.get(), support::to_c(spellings[i]));
      bytes_ += spellings[i].size();
    }
    sord_add(model_.get(), nodes.data());
    for (SordNode* const node : nodes) sord_node_free(world_.get(), node);
    graphs_.insert(spellings[SORD_GRAPH]);
  }

  [[nodiscard]] bool full() const {
    return sord_num_quads(model_.get()) >= kChunkStatements || bytes_ >= kChunkBytes;
  }

  /// Views of the chunk.
  std::vector<Statement> grouped() {
    std::vector<Statement> statements;
    for (const std::string& graph : graphs_) {
      SordNode* const node = sord_new_blank(world_.get(), support::to_c(graph));
      const support::CHandle<SordIter, sord_iter_free> quads(
          sord_search(model_.get(), nullptr, nullptr, nullptr, node));
      sord_node_free(world_.get(), node);  // the model still refers to it
      for (; !sord_iter_end(quads.get()); sord_iter_next(quads.get())) {
        const auto spelling = [&quads](SordQuadIndex place) {
          std::size_t size = 0;
          const auto* const bytes =
              sord_node_get_string_counted(sord_iter_get_node(quads.get(), place), &size);
          return support::from_c(bytes, size);
        };
        const std::string_view predicate = spelling(SORD_PREDICATE);
        statements.push_back({spelling(SORD_SUBJECT), predicate == kType ? "a" : predicate,
                              spelling(SORD_OBJECT), graph});
      }
    }
    return statements;
  }

 private:
  support::CHandle<SordWorld, sord_world_free> world_{sord_world_new()};
  support::CHandle<SordModel, sord_free> model_{sord_new(world_.get(), SORD_SPO, true)};
  std::set<std::string> graphs_;
  std::size_t bytes_ = 0;
};

class TurtleWriter final : public RdfWriter {
 public:
  TurtleWriter(support::Output& output, const Prefixes& prefixes, bool with_graphs)
      : output_(output), abbreviator_(prefixes), with_graphs_(with_graphs) {
    for (const auto& [name, iri] : abbreviator_.prefixes()) {
      output_.write(fmt::format("@prefix {}: <{}> .\n", name, iri));
    }
    blank_line_due_ = !abbreviator_.prefixes().empty();
  }

  void write(const Statement& statement) override {
    if (!chunk_) chunk_.emplace();
    chunk_->add({abbreviator_.spell(statement.subject),
                 abbreviator_.spell_predicate(statement.predicate),
                 abbreviator_.spell(statement.object),
                 with_graphs_ ? abbreviator_.spell(statement.graph) : ""});
    if (chunk_->full()) write_chunk();
  }

  void finish() override {
    write_chunk();
    end_graph();
  }

 private:
  void write_chunk() {
    if (!chunk_) return;
    const std::vector<Statement> statements = chunk_->grouped();
    const Annotations annotations(
        statements, abbreviator_.spell(rdf_store::iri_text(rdf_store::vocabulary::kRdfReifies)));
    for (const Statement& spelled : statements) {
      if (annotations.contains(spelled)) continue;
      write_grouped(spelled);
      bool first = true;
      for (const Annotations::Reifier* const reifier : annotations.of(spelled)) {
        if (std::exchange(first, false)) {
          output_.put(' ');
        } else {
          start_line("\n", 3);
        }
        write_annotation(*reifier);
      }
    }
    chunk_.reset();
  }

  void write_annotation(const Annotations::Reifier& reifier) {
    output_.write(fmt::format("~ {}", reifier.name));
    std::string_view predicate;
    for (const Statement& each : reifier.properties) {
      if (each.predicate == predicate) {
        output_.write(" , ");
      } else {
        output_.write(fmt::format(" {} {} ", predicate.empty() ? "{|" : ";", each.predicate));
      }
      predicate = each.predicate;
      output_.write(each.object);
    }
    if (!predicate.empty()) output_.write(" |}");
  }

  void write_grouped(const Statement& spelled) {
    if (spelled.graph != graph_) start_graph(spelled.graph);
    if (spelled.subject != subject_) {
      start_subject(spelled.subject);
      start_predicate(spelled.predicate);
    } else if (spelled.predicate != predicate_) {
      start_line(" ;\n", 1);
      start_predicate(spelled.predicate);
    } else {
      start_line(" ,\n", 2);
    }
    output_.write(spelled.object);
  }

  void start_graph(std::string_view graph) {
    end_graph();
    graph_ = graph;
    if (graph.empty()) return;
    output_.write(fmt::format("{}{} {{\n", blank_line_due_ ? "\n" : "", graph));
    blank_line_due_ = false;
  }

  void start_subject(std::string_view subject) {
    end_subject();
    start_line(blank_line_due_ ? "\n" : "", 0);
    output_.write(subject_ = subject);
    output_.put(' ');
    blank_line_due_ = true;
  }

  void start_predicate(std::string_view predicate) {
    predicate_ = predicate;
    output_.write(predicate);
    output_.put(' ');
  }

  void start_line(std::string_view end_of_last, int depth) {
    output_.write(end_of_last);
    for (int i = graph_.empty() ? 0 : -1; i < depth; ++i) output_.write("    ");
  }

  void end_subject() {
    if (!subject_.empty()) output_.write(" .\n");
    subject_.clear();
  }

  void end_graph() {
    end_subject();
    if (!graph_.empty()) output_.write("}\n");
    graph_.clear();
  }

  support::Output& output_;
  Abbreviator abbreviator_;
  bool with_graphs_;
  std::optional<Chunk> chunk_;
  // What is open in the output.
  std::string graph_;
  std::string subject_;
  std::string predicate_;
  bool blank_line_due_ = false;
};

}  // namespace

std::unique_ptr<RdfWriter> make_turtle_writer(support::Output& output, const Prefixes& prefixes,
                                              bool with_graphs) {
  return std::make_unique<TurtleWriter>(output, prefixes, with_graphs);
}

}  // namespace pathfinder::loader
