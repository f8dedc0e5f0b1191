#include "rdf_store/tables/prefix_record.hpp"

#include <utility>

#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/varint.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

PrefixTable decode(std::string_view record) {
  PrefixTable prefixes;
  for (ByteReader reader(record); !reader.at_end();) {
    const std::string_view name = reader.bytes(reader.varint());
    const std::string_view iri = reader.bytes(reader.varint());
    const bool ascends = prefixes.empty() || prefixes.rbegin()->first < name;
    if (!ascends || why_not_storable(name, iri)) report_damage("a stored prefix is malformed");
    prefixes.emplace_hint(prefixes.end(), name, iri);
  }
  return prefixes;
}

}  // namespace

void write_prefixes(const PrefixTable& prefixes, RecordSink& sink) {
  PATHFINDER_CHECK(prefixes.size() <= kMaxPrefixes);
  std::string record;
  for (const auto& [name, iri] : prefixes) {
    PATHFINDER_CHECK(!why_not_storable(name, iri));
    for (const std::string* part : {&name, &iri}) {
      append_varint(part->size(), record);
      record += *part;
    }
  }
  sink.put(Key(Table::kPrefixes), record);
}

std::shared_ptr<const PrefixMap> PrefixReader::read(const View& view) {
  std::string record;
  if (!view.get(Key(Table::kPrefixes), record)) record.clear();
  const std::lock_guard lock(mutex_);
  if (record != record_) {
    map_ = std::make_shared<const PrefixMap>(decode(record));
    record_ = std::move(record);
  }
  return map_;
}

}  // namespace pathfinder::rdf_store
