// SPARQL 1.2 Query Results JSON Format, and json-paths, which differs only in paths.

#include <string>
#include <utility>
#include <vector>

#include "query/values/term_parts.hpp"
#include "results/row_writer.hpp"
#include "results/text/json_string.hpp"

namespace pathfinder::results {
namespace {

/// The four escapes in the text of a literal are JSON's too, which leaves the control characters.
constexpr Escapes kRemainingEscapes = with_json_controls({});

void append_language(rdf_store::Language language, Text& out) {
  out.append(R"("xml:lang":")").append(language.tag) += "\",";
  if (!language.direction.empty()) out.append(R"("its:dir":")").append(language.direction) += "\",";
}

void append_object(std::string_view text, Text& out) {
  const TermParts term(text);
  if (term.kind == TermParts::Kind::kTriple) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    append_object(subject, out += R"({"type":"triple","value":{"subject":)");
    append_object(predicate, out += R"(,"predicate":)");
    append_object(object, out += R"(,"object":)");
    out += "}}";
    return;
  }
  if (term.kind == TermParts::Kind::kLiteral) {
    out += R"({"type":"literal",)";
    if (!term.language.empty()) append_language(rdf_store::Language(term.language), out);
    if (!term.datatype.empty()) out.append(R"("datatype":")").append(term.datatype) += "\",";
    out += R"("value":")";
    kRemainingEscapes.append(term.value, out);
  } else {
    out += term.kind == TermParts::Kind::kIri ? std::string_view(R"({"type":"uri","value":")")
                                              : std::string_view(R"({"type":"bnode","value":")");
    out += term.value;
  }
  out += "\"}";
}

class StandardNotation final : public LiteralPathNotation {
 public:
  StandardNotation() : LiteralPathNotation(kJsonEscapes) {}

  void append_term(std::string_view text, Text& out) const override { append_object(text, out); }
};

class PathsNotation final : public Notation {
 public:
  void append_term(std::string_view text, Text& out) const override { append_object(text, out); }

  void append_node(std::string_view text, Text& out) const override {
    out += R"({"node":)";
    append_object(text, out);
    out += '}';
  }

  void append_step(const PathPart& step, Text& out) const override {
    out += R"(,{"edge":)";
    append_object(step.text, out);
    if (!step.reifier.empty()) append_object(step.reifier, out += R"(,"reifier":)");
    out += step.backwards ? R"(,"inverse":true},)" : R"(,"inverse":false},)";
  }

  [[nodiscard]] bool opens_path_literals() const override { return true; }
};

/// What stands around the nodes and steps of a path.
struct Brackets {
  std::string_view open;
  std::string_view close;
};

constexpr Brackets kAsLiteral{R"({"type":"literal","datatype":"urn:pathfinder:path","value":")",
                              "\"}"};
constexpr Brackets kAsArray{R"({"type":"path","value":[)", "]}"};

class JsonWriter final : public RowWriter {
 public:
  JsonWriter(const WriterContext& context, std::unique_ptr<const Notation> notation, Brackets path)
      : RowWriter(context, std::move(notation)), path_(path) {
    output().write(R"({"head":{"vars":[)");
    for (const Column& column : columns()) {
      Text name(&context.budget);
      append_json_string(column.name, name);
      if (!keys_.empty()) output().put(',');
      output().write(name);
      keys_.push_back(',' + std::string(name) + ':');
    }
    output().write(R"(]},"results":{"bindings":[)");
  }

  void finish() override { output().write("\n]}}\n"); }

 private:
  void write_row(std::span<const Cell> cells) override {
    if (std::exchange(has_rows_, true)) output().put(',');
    output().write("\n{");
    std::size_t skipped_comma = 1;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].bound()) continue;
      output().write(std::string_view(keys_[i]).substr(std::exchange(skipped_comma, 0)));
      if (cells[i].is_path()) output().write(path_.open);
      output().write(cells[i].text());
      if (cells[i].is_path()) output().write(path_.close);
    }
    output().put('}');
  }

  Brackets path_;
  std::vector<std::string> keys_;  ///< as in `,"name":`
  bool has_rows_ = false;
};

}  // namespace

std::unique_ptr<Writer> make_json_writer(const WriterContext& context) {
  if (context.format == Format::kJsonPaths) {
    return std::make_unique<JsonWriter>(context, std::make_unique<PathsNotation>(), kAsArray);
  }
  return std::make_unique<JsonWriter>(context, std::make_unique<StandardNotation>(), kAsLiteral);
}

}  // namespace pathfinder::results
