// json-graph: rows of plain JSON values, in which nodes, edges and paths are objects.

#include <string>
#include <utility>

#include "results/graph/graph_notation.hpp"
#include "results/text/json_string.hpp"
#include "results/writer.hpp"

namespace pathfinder::results {
namespace {

class JsonGraphNotation final : public GraphNotation {
 public:
  JsonGraphNotation(Answer& answer, support::MemoryBudget& budget)
      : GraphNotation(answer, budget, ",") {}

 private:
  void append_scalar(const Scalar& scalar, Text& out) override {
    if (scalar.kind == Scalar::Kind::kPlain) {
      out += scalar.text;
    } else {
      append_json_string(scalar.text, out);
    }
  }

  void append_key(std::string_view key, Text& out) override {
    append_json_string(key, out);
    out += ':';
  }

  void append_node(TermId node, Text& out) override {
    append_id(node, out += R"({"type":"node","id":)");
    out += R"(,"labels":[)";
    const char* comma = "";
    for (const Text& label : labels_of(node)) {
      append_json_string(label, out += std::exchange(comma, ","));
    }
    append_entries(properties_of(node), out += R"(],"properties":)");
    out += '}';
  }

  void append_edge(TermId edge, const rdf_store::TripleIds& triple, Text& out) override {
    const auto [start, type, end] = triple;
    append_id(edge, out += R"({"type":"edge","id":)");
    append_json_string(graph().name_of(type, Role::kType), out += R"(,"label":)");
    append_id(start, out += R"(,"start":)");
    append_id(end, out += R"(,"end":)");
    append_entries(properties_of(edge), out += R"(,"properties":)");
    out += '}';
  }

  void append_path(PathView path, Text& out) override {
    out += R"({"type":"path","nodes":[)";
    for (std::size_t i = 0; i <= path.length(); ++i) {
      append_path_node(path.node(i), out += i == 0 ? "" : ",");
    }
    out += R"(],"edges":[)";
    for (std::size_t i = 0; i < path.length(); ++i) {
      append_path_edge(path.step(i), out += i == 0 ? "" : ",");
    }
    out += "]}";
  }

  void append_id(TermId element, Text& out) {
    append_json_string(graph().element_id(element), out);
  }
};

class JsonGraphWriter final : public Writer {
 public:
  explicit JsonGraphWriter(const WriterContext& context)
      : columns_(context.answer.columns()),
        output_(context.output),
        notation_(context.answer, context.budget),
        line_(R"({"columns":[)", &context.budget) {
    for (const Column& column : columns_) {
      append_json_string(column.name, line_ += &column == columns_.data() ? "" : ",");
    }
    output_.write(line_ += R"(],"rows":[)");
  }

  void write(Batch batch, QueryTerms& /*terms*/) override {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      line_ = std::exchange(has_rows_, true) ? ",\n[" : "\n[";
      for (const Column& column : columns_) {
        notation_.append(batch[i][column.variable], line_ += &column == columns_.data() ? "" : ",");
      }
      output_.write(line_ += ']');
    }
  }

  [[nodiscard]] bool keeps_ids() const override { return true; }

  void finish() override { output_.write("\n]}\n"); }

 private:
  const std::vector<Column>& columns_;
  support::Output& output_;
  JsonGraphNotation notation_;
  Text line_;
  bool has_rows_ = false;
};

}  // namespace

std::unique_ptr<Writer> make_json_graph_writer(const WriterContext& context) {
  return std::make_unique<JsonGraphWriter>(context);
}

}  // namespace pathfinder::results
