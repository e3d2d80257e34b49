#include "workflows/download.h"

#include <curl/curl.h>

#include <memory>

#include "core/base/error.h"
#include "core/base/files.h"

namespace mullion::workflows {
namespace {

constexpr std::size_t most_bytes = std::size_t{256} << 20U;
constexpr long patience_s = 30;

struct Transfer {
  const Progress& progress;
  std::string task;
  std::string bytes;
};

std::size_t receive(char* data, std::size_t /*one*/, std::size_t count, void* context) {
  std::string& bytes = static_cast<Transfer*>(context)->bytes;
  bytes.append(data, count);
  return bytes.size() > most_bytes ? 0 : count;
}

int advance(void* context, curl_off_t total, curl_off_t done, curl_off_t /*upload_total*/,
            curl_off_t /*uploaded*/) {
  const Transfer& transfer = *static_cast<Transfer*>(context);
  const double fraction = total > 0 ? static_cast<double>(done) / static_cast<double>(total) : 0;
  return transfer.progress && !transfer.progress(transfer.task, fraction) ? 1 : 0;
}

}  // namespace

std::string download(const std::string& url, const std::string& expected_sha256,
                     const Progress& progress) {
  const std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> curl(curl_easy_init(),
                                                                 curl_easy_cleanup);
  if (!curl) {
    fail("{}: downloading could not start", url);
  }
  Transfer transfer{progress, "Downloading " + url.substr(url.rfind('/') + 1)};
  curl_easy_setopt(curl.get(), CURLOPT_URL, url.c_str());
  curl_easy_setopt(curl.get(), CURLOPT_FOLLOWLOCATION, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_MAXREDIRS, 5L);
  curl_easy_setopt(curl.get(), CURLOPT_FAILONERROR, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_CONNECTTIMEOUT, patience_s);
  curl_easy_setopt(curl.get(), CURLOPT_LOW_SPEED_LIMIT, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_LOW_SPEED_TIME, patience_s);
  curl_easy_setopt(curl.get(), CURLOPT_WRITEFUNCTION, receive);
  curl_easy_setopt(curl.get(), CURLOPT_WRITEDATA, &transfer);
  curl_easy_setopt(curl.get(), CURLOPT_NOPROGRESS, 0L);
  curl_easy_setopt(curl.get(), CURLOPT_XFERINFOFUNCTION, advance);
  curl_easy_setopt(curl.get(), CURLOPT_XFERINFODATA, &transfer);
  if (const CURLcode result = curl_easy_perform(curl.get()); result != CURLE_OK) {
    if (result == CURLE_ABORTED_BY_CALLBACK) {
      throw Cancelled();
    }
    fail("{}: {}", url, curl_easy_strerror(result));
  }
  if (sha256(transfer.bytes) != expected_sha256) {
    fail("{}: this is not the expected file (its SHA-256 differs), so it was not kept", url);
  }
  return std::move(transfer.bytes);
}

}  // namespace mullion::workflows
