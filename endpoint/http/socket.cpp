#include "endpoint/http/socket.hpp"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <functional>
#include <memory>
#include <system_error>
#include <thread>

#include "support/error.hpp"

namespace pathfinder::endpoint::http {
namespace {

/// An IPv4 or IPv6 address with a port.
struct Address {
  union {
    sockaddr_in6 v6{};
    sockaddr_in v4;
    sockaddr any;
  };
  socklen_t size = sizeof v6;

  static Address local_of(const Descriptor& socket) {
    Address address;
    getsockname(socket.get(), &address.any, &address.size);
    return address;
  }

  in_port_t& port() { return any.sa_family == AF_INET ? v4.sin_port : v6.sin6_port; }

  [[nodiscard]] bool is_loopback() const {
    if (any.sa_family == AF_INET) return ntohl(v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
    if (IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr)) return v6.sin6_addr.s6_addr[12] == IN_LOOPBACKNET;
    return IN6_IS_ADDR_LOOPBACK(&v6.sin6_addr);
  }

  [[nodiscard]] std::string text() const {
    std::array<char, NI_MAXHOST> text{};
    getnameinfo(&any, size, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
    return text.data();
  }

  bool operator==(const Address& other) const { return text() == other.text(); }
};

std::vector<Address> addresses_of(const std::string& host) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* list = nullptr;
  if (const int error = getaddrinfo(host.c_str(), nullptr, &hints, &list); error != 0) {
    throw support::UsageError(
        fmt::format("cannot listen on \"{}\": {}; give --host an address of "
                    "this machine, or 0.0.0.0 for all of them",
                    host, gai_strerror(error)));
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(list, freeaddrinfo);
  std::vector<Address> addresses;
  for (const addrinfo* entry = list; entry != nullptr; entry = entry->ai_next) {
    Address address;
    address.size = std::min(address.size, entry->ai_addrlen);
    std::memcpy(&address.v6, entry->ai_addr, address.size);
    if (std::count(addresses.begin(), addresses.end(), address) == 0) addresses.push_back(address);
  }
  return addresses;
}

template <typename Value>
void set_option(const Descriptor& socket, int level, int option, const Value& value) noexcept {
  setsockopt(socket.get(), level, option, &value, sizeof value);
}

[[noreturn]] void throw_cannot_listen(const std::string& host, std::uint16_t port, int error) {
  throw support::UsageError(
      fmt::format("cannot listen on {} port {}: {}; choose another {}", host, port,
                  std::generic_category().message(error),
                  error == EADDRINUSE || error == EACCES ? "--port" : "--host"));
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

Socket::Socket(Descriptor descriptor, std::string peer, bool on_loopback)
    : descriptor_(std::move(descriptor)), peer_(std::move(peer)), on_loopback_(on_loopback) {
  set_option(descriptor_, IPPROTO_TCP, TCP_NODELAY, 1);
}

bool Socket::wait_for(short events, Deadline deadline) const noexcept {
  constexpr double kLongestPollMilliseconds = 60'000;
  for (;;) {
    const std::chrono::duration<double, std::milli> left = deadline - Clock::now();
    const double wait = std::clamp(std::ceil(left.count()), 0.0, kLongestPollMilliseconds);
    pollfd entry{descriptor_.get(), events, 0};
    if (poll(&entry, 1, static_cast<int>(wait)) > 0) return true;
    if (Clock::now() >= deadline) return false;
  }
}

std::optional<std::size_t> Socket::read_some(std::span<char> into, Deadline deadline) {
  while (wait_for(POLLIN, deadline)) {
    const ssize_t count = recv(descriptor_.get(), into.data(), into.size(), 0);
    if (count >= 0) return count;
    if (errno != EAGAIN && errno != EINTR) return 0;
  }
  return std::nullopt;
}

bool Socket::write_some(std::span<std::string_view> pieces, Deadline deadline) {
  std::vector<iovec> buffers;
  buffers.reserve(pieces.size());
  for (const auto piece : pieces)
    buffers.push_back({const_cast<char*>(piece.data()), piece.size()});
  const msghdr message{.msg_iov = buffers.data(), .msg_iovlen = buffers.size()};
  ssize_t sent = 0;
  while ((sent = sendmsg(descriptor_.get(), &message, MSG_NOSIGNAL)) < 0) {
    if (errno != EAGAIN && errno != EINTR) throw support::Cancelled();
    if (!wait_for(POLLOUT, deadline)) return false;
  }
  auto left = static_cast<std::size_t>(sent);
  for (std::string_view& piece : pieces) {
    const std::size_t taken = std::min(left, piece.size());
    piece.remove_prefix(taken);
    left -= taken;
  }
  return true;
}

Seconds Socket::unanswered_time() const noexcept {
  tcp_info info{};
  socklen_t size = sizeof info;
  getsockopt(descriptor_.get(), IPPROTO_TCP, TCP_INFO, &info, &size);  // a failure gives 0
  return std::chrono::milliseconds(info.tcpi_last_data_sent);
}

bool Socket::peer_has_closed() const noexcept { return wait_for(POLLRDHUP, Deadline{}); }

void Socket::stop_reading() noexcept { shutdown(descriptor_.get(), SHUT_RD); }

void Socket::stop_writing() noexcept { shutdown(descriptor_.get(), SHUT_WR); }

void Socket::reset_on_close(bool on) noexcept {
  set_option(descriptor_, SOL_SOCKET, SO_LINGER, linger{.l_onoff = on ? 1 : 0, .l_linger = 0});
}

bool is_loopback(const std::string& host) {
  const std::vector<Address> addresses = addresses_of(host);
  return std::all_of(addresses.begin(), addresses.end(), std::mem_fn(&Address::is_loopback));
}

Listener::Listener(const std::string& host, std::uint16_t port) : port_(port) {
  int error = 0;
  for (Address& address : addresses_of(host)) {
    address.port() = htons(port_);
    Descriptor socket(
        ::socket(address.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    if (socket.get() >= 0) set_option(socket, SOL_SOCKET, SO_REUSEADDR, 1);
    if (socket.get() < 0 || bind(socket.get(), &address.any, address.size) != 0 ||
        listen(socket.get(), SOMAXCONN) != 0) {
      error = errno;
      // "localhost" names ::1 even on a machine without IPv6.
      if (error == EAFNOSUPPORT || error == EADDRNOTAVAIL) continue;
      throw_cannot_listen(host, port_, error);
    }
    port_ = ntohs(Address::local_of(socket).port());
    sockets_.push_back(std::move(socket));
  }
  if (sockets_.empty()) throw_cannot_listen(host, port_, error);
}

std::optional<Socket> Listener::accept() {
  std::vector<pollfd> entries;
  for (const Descriptor& socket : sockets_) entries.push_back({socket.get(), POLLIN, 0});
  for (;;) {
    if (poll(entries.data(), entries.size(), -1) <= 0) continue;
    for (const pollfd& entry : entries) {
      if ((entry.revents & POLLHUP) != 0) return std::nullopt;
      if (entry.revents == 0) continue;
      Address peer;
      Descriptor socket(accept4(entry.fd, &peer.any, &peer.size, SOCK_NONBLOCK | SOCK_CLOEXEC));
      if (socket.get() >= 0) {
        const bool on_loopback = Address::local_of(socket).is_loopback();
        return Socket(std::move(socket), peer.text(), on_loopback);
      }
      // Out of descriptors or memory, the connection stays pending, and polling would spin.
      if (errno != EAGAIN) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
}

void Listener::close() noexcept {
  // Unlike closing the descriptor, this wakes the thread that polls it.
  for (const Descriptor& socket : sockets_) shutdown(socket.get(), SHUT_RDWR);
}

}  // namespace pathfinder::endpoint::http
