#include "render/gl/rgba.h"

#include <algorithm>
#include <cstring>

namespace mullion::gl {

Image Rgba::colour() const {
  // Four bytes move quicker than three; the next pixel overwrites the fourth.
  Image image{width, height, std::vector<std::uint8_t>(bytes.size() / 4 * 3 + 1)};
  std::uint8_t* to = image.rgb.data();
  const std::uint8_t* const end = bytes.data() + bytes.size();
  for (const std::uint8_t* from = bytes.data(); from != end; from += 4, to += 3) {
    std::memcpy(to, from, 4);
  }
  image.rgb.pop_back();
  return image;
}

std::vector<std::uint8_t> Rgba::alpha() const {
  std::vector<std::uint8_t> values(bytes.size() / 4);
  for (const std::uint8_t* from = bytes.data(); std::uint8_t& value : values) {
    value = from[3];
    from += 4;
  }
  return values;
}

void PassSum::add(const std::vector<std::uint8_t>& bytes) {
  sums_.resize(bytes.size());
  std::ranges::transform(sums_, bytes, sums_.begin(), std::plus());
  ++count_;
}

std::vector<std::uint8_t> PassSum::mean() const {
  std::vector<std::uint8_t> bytes(sums_.size());
  const float scale = 1.0F / static_cast<float>(count_);
  const auto half = static_cast<std::uint16_t>(count_ / 2);
  std::ranges::transform(sums_, bytes.begin(), [=](std::uint16_t sum) {
    return static_cast<std::uint8_t>(static_cast<float>(sum + half) * scale);
  });
  return bytes;
}

}  // namespace mullion::gl
