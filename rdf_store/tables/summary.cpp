#include "rdf_store/tables/summary.hpp"

#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/varint.hpp"

namespace pathfinder::rdf_store {
namespace {

/// In their stored order.
std::array<std::uint64_t*, 7> fields_of(Summary& summary) {
  return {&summary.version,         &summary.id_bound,       &summary.counts.quads,
          &summary.counts.subjects, &summary.counts.objects, &summary.named_quads,
          &summary.predicates};
}

}  // namespace

Summary Summary::read(const View& view) {
  std::string record;
  if (!view.get(Key(Table::kSummary), record)) report_damage("its summary is missing");
  ByteReader reader(record);
  Summary summary;
  for (std::uint64_t* field : fields_of(summary)) *field = reader.varint();
  summary.format = reader.at_end() ? 1 : reader.byte();
  summary.triple_terms = reader.at_end() ? 0 : reader.varint();
  return summary;
}

void Summary::write(RecordSink& sink) const {
  Summary summary = *this;
  std::string record;
  for (const std::uint64_t* field : fields_of(summary)) append_varint(*field, record);
  if (format > 1 || triple_terms != 0) record += static_cast<char>(format);
  if (triple_terms != 0) append_varint(triple_terms, record);
  sink.put(Key(Table::kSummary), record);
}

}  // namespace pathfinder::rdf_store
