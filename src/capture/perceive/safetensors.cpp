#include "capture/perceive/safetensors.h"

#include <bit>
#include <cstdint>
#include <cstring>
#include <nlohmann/json.hpp>

#include "core/base/error.h"

namespace mullion::perceive {

Safetensors::Safetensors(std::string_view bytes) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t header_bytes = 0;
  if (bytes.size() >= sizeof header_bytes) {
    std::memcpy(&header_bytes, bytes.data(), sizeof header_bytes);
    bytes.remove_prefix(sizeof header_bytes);
  }
  if (header_bytes == 0 || header_bytes > bytes.size()) {
    fail("it is not a safetensors file, or is cut short");
  }
  const std::string_view data = bytes.substr(header_bytes);
  try {
    const nlohmann::json header = nlohmann::json::parse(bytes.substr(0, header_bytes));
    for (const auto& [name, entry] : header.items()) {
      if (entry.value("dtype", "") != "F32") {
        continue;
      }
      const auto [begin, end] = entry.at("data_offsets").get<std::pair<std::size_t, std::size_t>>();
      if (begin > end || end > data.size()) {
        fail("its tensor '{}' lies outside it", name);
      }
      std::vector<float>& values = tensors_[name];
      values.resize((end - begin) / sizeof(float));
      data.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(float), begin);
    }
  } catch (const nlohmann::json::exception&) {
    fail("its list of tensors is damaged");
  }
}

std::span<const float> Safetensors::tensor(const std::string& name, std::size_t count) const {
  const auto found = tensors_.find(name);
  if (found == tensors_.end() || found->second.size() != count) {
    fail("it has no tensor '{}' of {} values", name, count);
  }
  return found->second;
}

}  // namespace mullion::perceive
