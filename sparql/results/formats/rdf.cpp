// A graph in one of the RDF syntaxes, which the loader knows how to write.

#include <algorithm>
#include <array>

#include "loader/writer.hpp"
#include "sparql/results/writer.hpp"

namespace pathfinder::sparql::results {
namespace {

class RdfWriter final : public Writer {
 public:
  explicit RdfWriter(const WriterContext& context)
      : answer_(context.answer),
        syntax_(loader::make_writer(rdf_format_of(context.format).value(), context.output,
                                    answer_.prefixes())) {}

  void write(Batch batch) override {
    for (std::size_t first = 0; first < batch.size(); first += kRun) {
      write_run(batch.slice(first, std::min(kRun, batch.size() - first)));
    }
  }

  void finish() override { syntax_->finish(); }

 private:
  /// How many triples have their terms fetched together.
  static constexpr std::size_t kRun = 64;

  void write_run(Batch triples) {
    std::array<TermId, 3 * kRun> ids{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < triples.size(); ++i) {
      for (const Column& column : answer_.columns()) {
        ids[count++] = triples[i][index_of(column.variable)];
      }
    }
    std::array<std::string_view, 3 * kRun> texts;
    answer_.terms().texts({ids.data(), count}, texts);
    for (std::size_t i = 0; i < count; i += 3) {
      syntax_->write({texts[i], texts[i + 1], texts[i + 2], /*graph=*/{}});
    }
  }

  Answer& answer_;
  std::unique_ptr<loader::RdfWriter> syntax_;
};

}  // namespace

std::unique_ptr<Writer> make_rdf_writer(const WriterContext& context) {
  return std::make_unique<RdfWriter>(context);
}

}  // namespace pathfinder::sparql::results
