#include "rdf_store/tables/keys.hpp"

#include <bit>

#include "rdf_store/tables/varint.hpp"

namespace pathfinder::rdf_store {

// A number is the count of its significant bytes and then those bytes, highest first.

Key::Key(Table table, const Tuple& numbers) noexcept {
  bytes_[size_++] = static_cast<char>(table);
  for (const TermId id : numbers) {
    const std::uint64_t number = bits_of(id);
    auto length = static_cast<unsigned>(std::bit_width(number) + 7) / 8;
    bytes_[size_++] = static_cast<char>(length);
    while (length-- > 0) bytes_[size_++] = static_cast<char>(number >> (8 * length));
  }
}

std::optional<Tuple> Key::parse(Table table, std::string_view key) {
  ByteReader reader(key);
  if (static_cast<Table>(reader.byte()) != table) return {};
  Tuple numbers;
  for (TermId& id : numbers) {
    std::uint64_t number = 0;
    for (unsigned length = reader.byte(); length > 0; --length)
      number = number << 8 | reader.byte();
    id = TermId{number};
  }
  return numbers;
}

}  // namespace pathfinder::rdf_store
