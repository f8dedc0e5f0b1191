#pragma once

#include <array>
#include <cstdint>

namespace pathfinder::loader {

/// A term of a batch or a segment: a kind in the top two bits, and a place among the terms of that
/// kind. 0 is the default graph.
using LocalId = std::uint32_t;

enum class LocalKind : std::uint8_t {
  kText,    ///< a term that is known by its text; these are counted from 1
  kValue,   ///< an inline value
  kTriple,  ///< the triple term of the LocalTriple at that place
  kReifier  ///< the blank node that the load makes for the LocalTriple at that place
};

inline constexpr int kLocalPlaceBits = 30;

constexpr LocalId local_id(LocalKind kind, std::uint64_t place) noexcept {
  return static_cast<LocalId>(static_cast<std::uint64_t>(kind) << kLocalPlaceBits | place);
}
constexpr LocalKind kind_of(LocalId id) noexcept {
  return static_cast<LocalKind>(id >> kLocalPlaceBits);
}
constexpr std::uint32_t place_of(LocalId id) noexcept {
  return id & ((LocalId{1} << kLocalPlaceBits) - 1);
}

/// Subject, predicate, object and graph.
using LocalQuad = std::array<LocalId, 4>;

/// One occurrence of a triple term. Equal ones are found only when they are numbered.
struct LocalTriple {
  enum class Use : std::uint16_t {
    kMention,  ///< it makes no edge in the load's graph
    kReified,  ///< RDF names its reifier
    // The rest are rows of tables.
    kNamedEdge,  ///< its id is its reifier
    kEdge,       ///< it gets a blank reifier
    kBareEdge    ///< it gets one only if something else reifies the triple too
  };

  std::array<LocalId, 3> parts;  ///< texts, but the object may be an earlier triple term
  Use use;
  std::uint16_t depth;  ///< 1 if the object is no triple term
};

}  // namespace pathfinder::loader
