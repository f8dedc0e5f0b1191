#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "loader/bulk/local_id.hpp"
#include "loader/bulk/spill.hpp"

namespace pathfinder::loader {

/// What a quad has besides its subject and object.
struct QuadContext {
  LocalId predicate = 0;
  LocalId graph = 0;

  friend bool operator==(const QuadContext&, const QuadContext&) = default;
};

struct SpilledQuad {
  LocalId subject = 0;
  std::uint64_t object = 0;  ///< a LocalId, or the bits of an inline value, which exceed any
  QuadContext context;

  [[nodiscard]] bool has_value() const noexcept {
    return object > std::numeric_limits<LocalId>::max();
  }
};

/// Quads on disk, each written as its differences from those before it.
class QuadStream {
 public:
  class Writer;
  class Reader;

  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

 private:
  /// The coding starts afresh this often, so that a reader can start in the middle.
  static constexpr std::uint64_t kRestartInterval = 4096;

  /// What the differences are from.
  struct Previous {
    std::uint64_t subject = 0;
    std::array<std::uint64_t, 2> objects = {};  ///< the last LocalId, and the last value
    QuadContext context;
  };

  Spill bytes_;
  std::uint64_t size_ = 0;
  std::vector<std::uint64_t> restarts_;  ///< offsets into the bytes
};

class QuadStream::Writer {
 public:
  Writer(std::shared_ptr<SpillFile> file, std::size_t buffer_size)
      : out_(std::move(file), buffer_size) {}

  void add(const SpilledQuad& quad);
  /// Ends the writer's use.
  [[nodiscard]] QuadStream finish();

 private:
  SpillWriter out_;
  QuadStream stream_;
  Previous previous_;
};

/// Reads `count` quads of a stream, from the place `first` on.
class QuadStream::Reader {
 public:
  Reader(const QuadStream& stream, std::uint64_t first, std::uint64_t count,
         std::size_t buffer_size);

  /// Some more quads, or none at the end. They are valid until the next call.
  std::span<const SpilledQuad> next();

 private:
  std::span<const SpilledQuad> read_up_to(std::uint64_t end);

  std::uint64_t place_;
  std::uint64_t end_;
  SpillReader in_;
  Previous previous_;
  std::array<SpilledQuad, 256> quads_;
};

}  // namespace pathfinder::loader
