#include <algorithm>

#include "core/scenery/ground.h"
#include "editor/landscape/landscape_mode.h"
#include "editor/tool.h"

namespace mullion::editor {
namespace {

/// Drags a round brush over the ground, and shows the result as it goes.
class LandscapeTool : public Tool {
 public:
  LandscapeTool(Session& session, Workspace& workspace, LandscapeStroke kind)
      : Tool(session, workspace), kind_(kind) {}

  bool press(const Pointer& pointer) override {
    const std::optional<Vec2> point = onGround(pointer.at);
    if (point) {
      points_ = {*point};
      show();
    }
    return point.has_value();
  }

  void move(const Pointer& pointer) override {
    const std::optional<Vec2> point = onGround(pointer.at);
    if (points_.empty() || !point) {
      return;
    }
    // The last point follows the pointer, until it is far enough on to stay.
    if (pointer.shift || points_.size() == 1) {
      points_.resize(2);
    } else if ((points_.back() - points_.end()[-2]).norm() >
               workspace().mode<LandscapeMode>().brush.width_m / 3) {
      points_.emplace_back();
    }
    points_.back() = *point;
    show();
  }

  void release(const Pointer& /*pointer*/) override {
    constexpr std::array names{"Paint Ground", "Plant", "Erase Landscape"};
    const Landscape shown = document().scenery.landscape;
    session().cancelPreview();
    const std::vector<Vec2> points = std::exchange(points_, {});
    if (!points.empty() && (shown != document().scenery.landscape || !is_shown_)) {
      session().edit(names[static_cast<std::size_t>(kind_)],
                     [&](Document& edited) { apply(points, edited); });
    }
  }

  bool isInGesture() const override { return !points_.empty(); }

  void draw(Pane /*pane*/, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    constexpr int sides = 32;
    const std::optional<Vec2> centre = hover ? onGround(*hover) : std::nullopt;
    Ring ring;
    for (int i = 0; i < sides && centre; ++i) {
      ring.emplace_back(*centre + Eigen::Rotation2Dd(radians(360.0 * i / sides)) *
                                      Vec2(workspace().mode<LandscapeMode>().brush.width_m / 2, 0));
    }
    addShape(overlay, sceneSight().outline(ground(), ring),
             kind_ == LandscapeStroke::erase ? colours::bad : colours::hover, 30);
  }

  std::string hint(Pane /*pane*/) const override {
    constexpr std::array hints{
        "Drag to paint the ground; with Shift, in a straight line.",
        "Click to plant one, or drag to spray them; with Shift, in a straight line.",
        "Drag over paint and plants to erase them."};
    return hints[static_cast<std::size_t>(kind_)];
  }

 private:
  Frame ground() const {
    const Box3 bounds = scene().bounds();
    return {.origin = {0, 0, bounds.isEmpty() ? 0 : bounds.min().z()}};
  }

  /// To the centimetre. Nothing near the horizon, where a pixel is many metres.
  std::optional<Vec2> onGround(const Vec2& at) const {
    constexpr double farthest_m = 1000;
    const std::optional<Vec2> point = sceneSight().onPlane(at, ground());
    if (!point || (*point - workspace().camera().pose.centre.head<2>()).norm() > farthest_m) {
      return std::nullopt;
    }
    return (100 * *point).array().round() / 100;
  }

  void show() {
    is_shown_ = session().preview([&](Document& edited) { apply(points_, edited); });
  }

  void apply(const std::vector<Vec2>& points, Document& edited) const {
    const Brush& brush = workspace().mode<LandscapeMode>().brush;
    Landscape& landscape = edited.scenery.landscape;
    if (kind_ == LandscapeStroke::paint) {
      landscape.strokes.push_back({brush.cover, brush.width_m, points});
    } else if (kind_ == LandscapeStroke::erase) {
      eraseAlong(landscape, points, brush.width_m);
    } else {
      std::vector<Volume> blocks;
      for (const DerivedBuilding& building : scene().buildings()) {
        std::ranges::move(volumesOf(building.solids), std::back_inserter(blocks));
      }
      const double below = ground().origin.z() - 1;
      sprayAlong(landscape, points, brush.width_m, brush.plant, brush.plantHeight(),
                 [&](const Vec2& place) {
                   return std::ranges::any_of(blocks, [&](const Volume& block) {
                     return std::isfinite(block.hit({place.x(), place.y(), below}, Vec3::UnitZ()));
                   });
                 });
    }
  }

  LandscapeStroke kind_;
  std::vector<Vec2> points_;
  /// If not, the edit is refused, and making it says why.
  bool is_shown_ = true;
};

class SunTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) override {
    start_ = {pointer.at, document().scenery.light};
    return true;
  }

  void move(const Pointer& pointer) override {
    constexpr double degrees_per_pixel = 0.3;
    if (start_) {
      const Vec2 by = degrees_per_pixel * (pointer.at - start_->first);
      Light light = start_->second;
      light.azimuth_degrees = std::remainder(std::round(light.azimuth_degrees + by.x()), 360);
      light.elevation_degrees = std::clamp(std::round(light.elevation_degrees - by.y()), 1.0, 90.0);
      session().preview([&](Document& edited) { edited.scenery.light = light; });
    }
  }

  void release(const Pointer& /*pointer*/) override {
    start_.reset();
    session().commitPreview("Move Light");
  }

  bool isInGesture() const override { return start_.has_value(); }

  void draw(Pane /*pane*/, const std::optional<Vec2>& /*hover*/, Overlay& overlay) const override {
    const Box3 bounds = scene().bounds();
    if (bounds.isEmpty()) {
      return;
    }
    const Light& light = document().scenery.light;
    const Vec3 sun = bounds.center() + 0.5 * bounds.diagonal().norm() * light.direction();
    const Vec3 foot(sun.x(), sun.y(), bounds.min().z());
    addLines(overlay, sceneSight().trace({sun, foot}), colours::hover, 1.5, true);
    addLines(overlay, sceneSight().trace({sun, sun + 0.35 * (bounds.center() - sun)}),
             colours::hover, 2.5);
    if (const std::optional<Vec2> at = sceneSight().project(sun)) {
      overlay.dots.push_back({*at, colours::hover, 9});
      overlay.labels.push_back(
          {*at - Vec2(0, 26),
           fmt::format("{:.0f}°, {:.0f}°", light.azimuth_degrees, light.elevation_degrees)});
    }
  }

  std::string hint(Pane /*pane*/) const override {
    return "Drag sideways to take the light round the buildings, and up or down to raise or lower "
           "it.";
  }

 private:
  std::optional<std::pair<Vec2, Light>> start_;
};

}  // namespace

ToolFactory landscapeTool(LandscapeStroke stroke) {
  return toolFactory<LandscapeTool>(stroke);
}

ToolFactory sunTool() {
  return toolFactory<SunTool>();
}

}  // namespace mullion::editor
