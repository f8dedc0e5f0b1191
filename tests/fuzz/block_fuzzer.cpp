// The decoders of stored blocks take any bytes: they give a sound block or report damage.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <functional>

#include "rdf_store/dictionary/text_block.hpp"
#include "rdf_store/format.hpp"
#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/tuple_block.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

bool is_storable(const Tuple& tuple) {
  return std::all_of(tuple.begin(), tuple.end(), [](TermId id) { return bits_of(id) >> 62 == 0; });
}

void try_tuples(std::string_view bytes) {
  TupleBuffer buffer;
  const std::span tuples(buffer.data(), decode_tuples(bytes, buffer));
  require(!tuples.empty());
  require(std::adjacent_find(tuples.begin(), tuples.end(), std::greater_equal()) == tuples.end());
  if (!std::all_of(tuples.begin(), tuples.end(), is_storable)) return;
  for (int format = 1; format <= kFormatVersion; ++format) {
    std::string encoded;
    encode_tuples(tuples, format, encoded);
    TupleBuffer again;
    const std::size_t size = decode_tuples(encoded, again);
    require(std::equal(tuples.begin(), tuples.end(), again.begin(), again.begin() + size));
  }
}

void try_texts(std::string_view bytes) {
  std::string storage;
  const TextBlock block = TextBlock::decode(0, bytes, storage);
  std::string joined;
  for (std::uint64_t id = 0; block.holds(TermId{id}); ++id) joined += block.text(TermId{id});
  require(joined == storage);
}

void try_key(std::string_view bytes) {
  if (const auto numbers = Key::parse(Table::kSpo, bytes)) {
    require(Key::parse(Table::kSpo, Key(Table::kSpo, *numbers)) == numbers);
  }
}

void try_all(std::string_view bytes) {
  for (const auto attempt : {try_tuples, try_texts, try_key}) {
    try {
      attempt(bytes);
    } catch (const support::StorageError&) {
      // The right answer to most inputs.
    }
  }
}

}  // namespace
}  // namespace pathfinder::rdf_store

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pathfinder::rdf_store::try_all({reinterpret_cast<const char*>(data), size});
  return 0;
}
