#include "sparql/remote/fetch.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <array>
#include <exception>
#include <memory>
#include <new>

#include "sparql/remote/url.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::sparql::remote {
namespace {

constexpr long kConnectSeconds = 30;
constexpr int kPollMilliseconds = 20;
constexpr long kSeeOther = 303;

template <auto kFree>
struct Free {
  void operator()(auto* handle) const noexcept { kFree(handle); }
};

template <typename Handle, auto kFree>
using Owned = std::unique_ptr<Handle, Free<kFree>>;

template <typename Handle>
Handle* allocated(Handle* handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return handle;
}

CURLM* new_multi_handle() {
  [[maybe_unused]] static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
  return allocated(curl_multi_init());
}

std::string form_encoded(std::string_view text) {
  constexpr std::size_t kSlice = 1'000'000;  // libcurl escapes at most 8 MB at once
  std::string encoded;
  for (std::size_t at = 0; at < text.size(); at += kSlice) {
    const std::string_view slice = text.substr(at, kSlice);
    const Owned<char, curl_free> escaped(
        allocated(curl_easy_escape(nullptr, slice.data(), static_cast<int>(slice.size()))));
    encoded += escaped.get();
  }
  return encoded;
}

/// One request and its reply. It follows no redirect, as each must be allowed first.
class Transfer {
 public:
  Transfer(const Url& url, const HttpRequest& request, std::pmr::string& body)
      : shown_url_(support::terminal_safe(request.url)), body_(body) {
    set(CURLOPT_URL, url.text.c_str());
    set(CURLOPT_PROTOCOLS_STR, "http,https");
    if (url.is_loopback()) set(CURLOPT_PROXY, "");
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_QUICK_EXIT, 1L);  // or a cancelled query would wait for a slow DNS look-up
    set(CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
    set(CURLOPT_USERAGENT, "pathfinder");
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_ERRORBUFFER, error_.data());
    set(CURLOPT_WRITEFUNCTION, &Transfer::receive);
    set(CURLOPT_WRITEDATA, this);

    const std::string accept = fmt::format("Accept: {}", request.accept);
    headers_.reset(allocated(curl_slist_append(nullptr, accept.c_str())));
    set(CURLOPT_HTTPHEADER, headers_.get());
    if (request.query) {
      form_ = "query=" + form_encoded(*request.query);
      set(CURLOPT_POSTFIELDS, form_.c_str());
    }
  }

  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer() { curl_multi_remove_handle(multi_.get(), easy_.get()); }

  /// Returns the status. The multi interface lets it look at `cancellation` while nothing comes.
  long run(const support::Cancellation& cancellation) {
    check(curl_multi_add_handle(multi_.get(), easy_.get()));
    for (int running = 1;;) {
      cancellation.check();
      check(curl_multi_perform(multi_.get(), &running));
      if (running == 0) break;
      check(curl_multi_poll(multi_.get(), nullptr, 0, kPollMilliseconds, nullptr));
    }
    if (failure_) std::rethrow_exception(failure_);
    int queued = 0;
    check(allocated(curl_multi_info_read(multi_.get(), &queued))->data.result);
    long status = 0;
    check(curl_easy_getinfo(easy_.get(), CURLINFO_RESPONSE_CODE, &status));
    return status;
  }

  /// Empty if the reply has no such thing.
  [[nodiscard]] std::string info(CURLINFO which) const {
    const char* text = nullptr;
    check(curl_easy_getinfo(easy_.get(), which, &text));
    return text != nullptr ? text : "";
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw support::InputError(
        fmt::format("the request to <{}> failed: {}", shown_url_, support::terminal_safe(cause)));
  }

 private:
  template <typename Value>
  void set(CURLoption option, Value value) {
    check(curl_easy_setopt(easy_.get(), option, value));
  }

  void check(CURLcode code) const {
    if (code != CURLE_OK) fail(error_[0] != '\0' ? error_.data() : curl_easy_strerror(code));
  }
  void check(CURLMcode code) const {
    if (code != CURLM_OK) fail(curl_multi_strerror(code));
  }

  static std::size_t receive(char* bytes, std::size_t /*one*/, std::size_t size,
                             void* data) noexcept {
    auto& transfer = *static_cast<Transfer*>(data);
    try {
      transfer.body_.append(bytes, size);
      return size;
    } catch (...) {
      transfer.failure_ = std::current_exception();
      return CURL_WRITEFUNC_ERROR;
    }
  }

  std::string shown_url_;
  std::pmr::string& body_;
  std::exception_ptr failure_;
  // libcurl points at these three, so they are declared before its handles.
  std::array<char, CURL_ERROR_SIZE> error_{};
  std::string form_;
  Owned<curl_slist, curl_slist_free_all> headers_;
  Owned<CURLM, curl_multi_cleanup> multi_{new_multi_handle()};
  Owned<CURL, curl_easy_cleanup> easy_{allocated(curl_easy_init())};
};

std::string describe_refusal(long status, std::string_view body) {
  constexpr std::size_t kShown = 200;
  const std::string_view first_line = body.substr(0, std::min(body.find_first_of("\r\n"), kShown));
  const bool is_readable = !first_line.empty() && !first_line.starts_with('<');
  return is_readable ? fmt::format("status {} ({})", status, first_line)
                     : fmt::format("status {}", status);
}

}  // namespace

HttpReply fetch(HttpRequest request, std::span<const std::string> allow_remote,
                const support::Cancellation& cancellation, support::MemoryBudget& budget) {
  HttpReply reply{.url = std::string(request.url), .body = std::pmr::string(&budget)};
  for (int redirects = 0;; ++redirects) {
    request.url = reply.url;
    reply.body.clear();
    Transfer transfer(require_allowed(reply.url, allow_remote), request, reply.body);
    const long status = transfer.run(cancellation);
    if (status / 100 == 2) {
      reply.content_type = transfer.info(CURLINFO_CONTENT_TYPE);
      return reply;
    }
    reply.url = transfer.info(CURLINFO_REDIRECT_URL);
    if (reply.url.empty()) transfer.fail(describe_refusal(status, reply.body));
    if (redirects == kMaxRedirects) transfer.fail("it redirects too many times");
    if (status == kSeeOther) request.query.reset();
  }
}

}  // namespace pathfinder::sparql::remote
