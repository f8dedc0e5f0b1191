#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string_view>

#include "rdf_store/snapshot.hpp"
#include "rdf_store/term_id.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::rdf_store {

class RecordIterator;
struct KindTable;

enum class TermKind : std::uint8_t {
  kNone,          ///< no term of the snapshot
  kResource,      ///< an IRI or a blank node
  kString,        ///< an xsd:string
  kOtherLiteral,  ///< one of the dictionary with a language or another datatype
  kInline,
  kTriple
};

constexpr bool is_literal(TermKind kind) noexcept {
  return kind >= TermKind::kString && kind <= TermKind::kInline;
}

/// Tells resources from literals, which ids alone do not. For one thread.
///
/// The first reader of a store to ask for an id reads its block of the dictionary. After that the
/// ids of the block cost a nanosecond or two.
class KindReader {
 public:
  /// Cheap. `snapshot` outlives this.
  explicit KindReader(const Snapshot& snapshot);
  KindReader(KindReader&&) noexcept;
  ~KindReader();

  /// Takes any id.
  [[nodiscard]] TermKind of(TermId id) {
    const TermKind kind = known(id);
    return kind != TermKind::kNone ? kind : read(id);
  }

  /// Like `of`, but kNone where that would read the dictionary.
  [[nodiscard]] TermKind known(TermId id) const noexcept {
    const std::uint64_t number = bits_of(id);
    if (number < tabled_) {
      const std::uint64_t word = std::atomic_ref(words_[number / 32]).load(kRelaxed);
      return static_cast<TermKind>(word >> number % 32 * 2 & 3);
    }
    const bool is_inline = tag_of(id) > TermTag::kDictionary && tag_of(id) < TermTag::kFirstOfQuery;
    return is_inline ? TermKind::kInline : TermKind::kNone;
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;

  TermKind read(TermId id);
  void read_blocks_from(std::uint64_t block);
  void note_block(std::uint64_t block, std::string_view record);
  void note(std::uint64_t number, std::uint64_t kinds) noexcept;

  const Snapshot& snapshot_;
  TermReader terms_;
  std::shared_ptr<KindTable> table_;
  std::uint64_t* words_ = nullptr;
  std::uint64_t tabled_ = 0;  ///< the ids below it are committed and have a place in the table
  std::uint64_t reads_ = 0;
  std::unique_ptr<RecordIterator> records_;
};

}  // namespace pathfinder::rdf_store
