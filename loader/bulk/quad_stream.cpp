#include "loader/bulk/quad_stream.hpp"

#include <algorithm>

// A quad is the difference of its subject, with a bit for whether its context is new, and the
// difference of its object, with a bit for whether that is a value. A new context follows whole.

namespace pathfinder::loader {
namespace {

/// The difference of `number` from `last`, which becomes `number`, with `flag` as the lowest bit.
std::uint64_t encode(std::uint64_t number, std::uint64_t& last, bool flag) {
  return rdf_store::zigzag(number - std::exchange(last, number)) << 1 | (flag ? 1 : 0);
}

std::uint64_t decode(std::uint64_t code, std::uint64_t& last) {
  return last += rdf_store::unzigzag(code >> 1);
}

}  // namespace

void QuadStream::Writer::add(const SpilledQuad& quad) {
  if (stream_.size_++ % kRestartInterval == 0) {
    stream_.restarts_.push_back(out_.position());
    previous_ = {};
  }
  const bool has_new_context = quad.context != previous_.context;
  const bool has_value = quad.has_value();
  out_.write_number(encode(quad.subject, previous_.subject, has_new_context));
  out_.write_number(encode(quad.object, previous_.objects[has_value ? 1 : 0], has_value));
  if (!has_new_context) return;
  previous_.context = quad.context;
  out_.write_number(std::uint64_t{quad.context.predicate} << 1 | (quad.context.graph != 0 ? 1 : 0));
  if (quad.context.graph != 0) out_.write_number(quad.context.graph);
}

QuadStream QuadStream::Writer::finish() {
  stream_.restarts_.push_back(out_.position());
  stream_.bytes_ = out_.finish();
  return std::move(stream_);
}

QuadStream::Reader::Reader(const QuadStream& stream, std::uint64_t first, std::uint64_t count,
                           std::size_t buffer_size)
    : place_(first - first % kRestartInterval),
      end_(first + count),
      in_(stream.bytes_.slice(stream.restarts_[first / kRestartInterval], stream.restarts_.back()),
          buffer_size) {
  while (place_ < first) read_up_to(first);
}

std::span<const SpilledQuad> QuadStream::Reader::next() { return read_up_to(end_); }

std::span<const SpilledQuad> QuadStream::Reader::read_up_to(std::uint64_t end) {
  const std::span quads(quads_.data(), std::min<std::uint64_t>(quads_.size(), end - place_));
  for (SpilledQuad& quad : quads) {
    if (place_++ % kRestartInterval == 0) previous_ = {};
    const std::uint64_t subject = in_.read_number();
    const std::uint64_t object = in_.read_number();
    if ((subject & 1) != 0) {
      const std::uint64_t predicate = in_.read_number();
      previous_.context = {static_cast<LocalId>(predicate >> 1),
                           (predicate & 1) != 0 ? static_cast<LocalId>(in_.read_number()) : 0};
    }
    quad.subject = static_cast<LocalId>(decode(subject, previous_.subject));
    quad.object = decode(object, previous_.objects[object & 1]);
    quad.context = previous_.context;
  }
  return quads;
}

}  // namespace pathfinder::loader
