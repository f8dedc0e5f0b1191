#include "results/write_answer.hpp"

#include <functional>
#include <optional>
#include <string>

#include "results/relay.hpp"
#include "results/writer.hpp"

namespace pathfinder::results {
namespace {

/// A shorter answer is written in about the time that a thread takes to start.
constexpr std::size_t kRowsBeforeRelay = 2000;

/// The first rows wait so long for the rest, so that a quick answer goes out whole, with its status
/// and its warnings known.
constexpr support::Cancellation::Seconds kFirstPatience{0.1};

std::unique_ptr<Writer> make_writer(const WriterContext& context) {
  switch (context.format) {
    case Format::kJson:
    case Format::kJsonPaths:
      return make_json_writer(context);
    case Format::kJsonGraph:
      return make_json_graph_writer(context);
    case Format::kXml:
      return make_xml_writer(context);
    case Format::kTsv:
      return make_tsv_writer(context);
    case Format::kCsv:
    case Format::kCsvSafe:
      return make_csv_writer(context);
    case Format::kDot:
      return make_dot_writer(context);
    case Format::kTable:
      return make_table_writer(context);
    default:
      return make_rdf_writer(context);
  }
}

std::string boolean_document(bool truth, Format format) {
  const std::string word = truth ? "true" : "false";
  switch (format) {
    case Format::kJson:
    case Format::kJsonPaths:
      return R"({"head":{},"boolean":)" + word + "}\n";
    case Format::kXml:
      return std::string(kXmlStart) + "<head/>\n<boolean>" + word + "</boolean>\n</sparql>\n";
    case Format::kCsv:
    case Format::kCsvSafe:
      return word + "\r\n";
    default:
      return word + "\n";
  }
}

/// Writes `batch` and the rest of the answer. Returns the number of those rows.
std::size_t relay_rest(Batch batch, Writer& writer, const WriterContext& context) {
  Relay relay(writer, context);
  std::size_t rows = 0;
  for (; !batch.empty(); batch = context.answer.next()) {
    relay.write(batch);
    rows += batch.size();
  }
  relay.finish();
  return rows;
}

}  // namespace

std::size_t write_answer(Answer& answer, Format format, support::Output& output,
                         support::MemoryBudget& budget, Threads threads) {
  require_fit(format, answer.kind());

  Batch batch = answer.next();
  if (answer.kind() == Answer::Kind::kBoolean) {
    output.write(boolean_document(!batch.empty(), format));
    return batch.empty() ? 0 : 1;
  }

  const WriterContext context{answer, format, output, budget};
  const std::unique_ptr<Writer> writer = make_writer(context);
  const bool may_relay = threads == Threads::kTwo && !writer->keeps_ids();
  std::size_t rows = 0;
  std::optional<support::Cancellation::Seconds> due;  // when the rows that are written must leave
  const auto send = [&] {
    writer->release();
    output.flush();
    due.reset();
  };
  while (!batch.empty() && (rows < kRowsBeforeRelay || !may_relay)) {
    writer->write(batch, answer.terms());
    rows += batch.size();
    const auto now = support::Cancellation::now();
    if (!due) due = now + kFirstPatience;
    const support::Cancellation::Alarm alarm(answer.cancellation(), *due - now, std::ref(send));
    batch = answer.next();
  }
  if (!batch.empty()) rows += relay_rest(batch, *writer, context);
  writer->finish();
  return rows;
}

}  // namespace pathfinder::results
