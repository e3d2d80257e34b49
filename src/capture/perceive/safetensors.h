#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mullion::perceive {

/// The 32-bit float tensors of a safetensors file.
class Safetensors {
 public:
  /// Throws Error if the bytes are no such file.
  explicit Safetensors(std::string_view bytes);

  /// Throws Error unless there is one of this name with `count` values.
  std::span<const float> tensor(const std::string& name, std::size_t count) const;

 private:
  std::map<std::string, std::vector<float>> tensors_;
};

}  // namespace mullion::perceive
