// A graph in one of the RDF syntaxes, which the loader knows how to write.

#include <string>

#include "loader/writer.hpp"
#include "results/text_queue.hpp"
#include "results/writer.hpp"

namespace pathfinder::results {
namespace {

class RdfWriter final : public Writer {
 public:
  explicit RdfWriter(const WriterContext& context)
      : columns_(context.answer.columns()),
        queue_(context.budget),
        syntax_(loader::make_writer(rdf_format_of(context.format).value(), context.output,
                                    context.answer.prefixes().declared)) {}

  void write(Batch batch, QueryTerms& terms) override {
    queue_.read_from(terms);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      for (const Column& column : columns_) queue_.push(batch[i][column.variable]);
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      subject_ = queue_.pop();
      predicate_ = queue_.pop();
      syntax_->write({subject_, predicate_, queue_.pop(), /*graph=*/{}});
    }
  }

  void finish() override { syntax_->finish(); }

 private:
  const std::vector<Column>& columns_;
  TextQueue queue_;
  std::unique_ptr<loader::RdfWriter> syntax_;
  std::string subject_;
  std::string predicate_;
};

}  // namespace

std::unique_ptr<Writer> make_rdf_writer(const WriterContext& context) {
  return std::make_unique<RdfWriter>(context);
}

}  // namespace pathfinder::results
