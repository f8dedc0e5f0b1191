#include "loader/writer.hpp"

#include "loader/write/control_escapes.hpp"
#include "loader/write/rdfxml_writer.hpp"
#include "loader/write/turtle_writer.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::loader {
namespace {

/// N-Triples and N-Quads: but for control characters, the text of a term is its form in these.
class LineWriter final : public RdfWriter {
 public:
  LineWriter(support::Output& output, bool quads) : output_(output), quads_(quads) {}

  void write(const Statement& statement) override {
    write_term(statement.subject);
    write_term(statement.predicate);
    write_object(statement.object);
    if (quads_ && !statement.graph.empty()) write_term(statement.graph);
    output_.write(".\n");
  }

  void finish() override {}

 private:
  void write_object(std::string_view text) {
    if (rdf_store::is_iri_text(text) || !may_have_controls(text)) return write_term(text);
    write_term(with_controls_escaped(text));
  }

  void write_term(std::string_view text) {
    output_.write(text);
    output_.put(' ');
  }

  support::Output& output_;
  bool quads_;
};

}  // namespace

std::unique_ptr<RdfWriter> make_writer(RdfFormat format, support::Output& output,
                                       const Prefixes& prefixes) {
  if (format == RdfFormat::kRdfXml) return make_rdfxml_writer(output);
  if (is_line_based(format)) return std::make_unique<LineWriter>(output, has_named_graphs(format));
  return make_turtle_writer(output, prefixes, has_named_graphs(format));
}

}  // namespace pathfinder::loader
