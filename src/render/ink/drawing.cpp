#include "render/ink/drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/jobs.h"

namespace mullion::ink {
namespace {

constexpr std::array<int, 3> paper_rgb{253, 252, 248};
constexpr std::array<int, 3> ink_rgb{22, 22, 28};

/// Into the rows from `top` to before `bottom`. Ink over ink is no darker.
void ink(const PenLine& line, int top, int bottom, Image& image) {
  // A line thinner than a pixel is a paler one.
  const float reach = std::max(line.width, 1.0F) / 2 + 0.5F;
  const float strength = std::min(line.width, 1.0F);
  const Eigen::Vector2f low = line.from.cwiseMin(line.to).array() - reach + 0.5F;
  const Eigen::Vector2f high = line.from.cwiseMax(line.to).array() + reach + 0.5F;
  const Eigen::Vector2f along = line.to - line.from;
  const Eigen::Vector2f part_per_pixel = along / std::max(along.squaredNorm(), 1e-6F);
  const int right = std::min(static_cast<int>(high.x()), image.width);
  for (int y = std::max(static_cast<int>(low.y()), top);
       y < std::min(static_cast<int>(high.y()), bottom); ++y) {
    for (int x = std::max(static_cast<int>(low.x()), 0); x < right; ++x) {
      const Eigen::Vector2f offset =
          Eigen::Vector2f(x, y) - line.from + Eigen::Vector2f::Constant(0.5F);
      const float part = std::clamp(offset.dot(part_per_pixel), 0.0F, 1.0F);
      const float cover = std::clamp(reach - (offset - part * along).norm(), 0.0F, 1.0F);
      std::uint8_t& inked = *image.at(x, y);
      inked = std::max(inked, static_cast<std::uint8_t>(255 * strength * cover));
    }
  }
}

}  // namespace

Image rasterise(const Drawing& drawing) {
  constexpr int bands = 4;
  Image image = Image::black(drawing.width, drawing.height);
  parallelFor(bands, [&](std::size_t band) {
    const int top = drawing.height * static_cast<int>(band) / bands;
    const int bottom = drawing.height * static_cast<int>(band + 1) / bands;
    // The red channel holds the cover meanwhile.
    for (const PenLine& line : drawing.lines) {
      ink(line, top, bottom, image);
    }
    for (int y = top; y < bottom; ++y) {
      std::uint8_t* rgb = image.at(0, y);
      for (int x = drawing.width; x > 0; --x, rgb += 3) {
        const int cover = rgb[0];
        for (int channel = 0; channel < 3; ++channel) {
          rgb[channel] = static_cast<std::uint8_t>(
              paper_rgb[channel] + (ink_rgb[channel] - paper_rgb[channel]) * cover / 255);
        }
      }
    }
  });
  return image;
}

std::string svgOf(const Drawing& drawing) {
  constexpr float steps_per_pixel = 20;
  /// Some readers refuse a very long attribute.
  constexpr std::size_t longest_path = 50'000;
  std::map<int, std::vector<const PenLine*>> pens;
  for (const PenLine& line : drawing.lines) {
    pens[static_cast<int>(std::ceil(steps_per_pixel * line.width))].push_back(&line);
  }
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"#{2:02x}\"/>\n"
      "<g fill=\"none\" stroke=\"#{3:02x}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n",
      drawing.width, drawing.height, fmt::join(paper_rgb, ""), fmt::join(ink_rgb, ""));
  for (const auto& [steps, lines] : pens) {
    std::string path;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (path.empty() || lines[i]->from != lines[i - 1]->to) {
        path += fmt::format("M{:.1f} {:.1f}", lines[i]->from.x(), lines[i]->from.y());
      }
      path += fmt::format("L{:.1f} {:.1f}", lines[i]->to.x(), lines[i]->to.y());
      if (path.size() > longest_path || i + 1 == lines.size()) {
        svg += fmt::format("<path stroke-width=\"{:g}\" d=\"{}\"/>\n",
                           static_cast<float>(steps) / steps_per_pixel, std::exchange(path, {}));
      }
    }
  }
  return svg + "</g>\n</svg>\n";
}

}  // namespace mullion::ink
