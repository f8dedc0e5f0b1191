#include "support/output.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::support {

Output::Output(Sink sink)
    : sink_(std::move(sink)), buffer_(std::make_unique_for_overwrite<char[]>(kCapacity)) {}

void Output::flush() {
  if (size_ > 0) sink_({buffer_.get(), std::exchange(size_, 0)});
}

void Output::write_past_end(std::string_view bytes) {
  flush();
  if (bytes.size() < kCapacity) return write(bytes);
  sink_(bytes);
}

Output::Sink descriptor_sink(int descriptor) {
  return [descriptor](std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
      if (written >= 0) {
        bytes.remove_prefix(static_cast<std::size_t>(written));
      } else if (errno == EPIPE) {
        throw Cancelled();
      } else if (errno == EAGAIN) {  // whoever shares the descriptor has made it non-blocking
        pollfd waiting = {descriptor, POLLOUT, 0};
        poll(&waiting, 1, -1);
      } else if (errno != EINTR) {
        throw StorageError("cannot write the output: " + std::generic_category().message(errno));
      }
    }
  };
}

}  // namespace pathfinder::support
