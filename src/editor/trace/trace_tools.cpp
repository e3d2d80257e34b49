#include <algorithm>

#include "capture/stripes/hall_survey.h"
#include "editor/trace/trace_commands.h"
#include "workflows/traced_shape.h"

namespace mullion::editor {
namespace {

/// Points are clicked, and can be dragged; any other drag pans.
template <typename Strokes>
class TraceTool : public Tool {
 public:
  using Tool::Tool;

  bool press(const Pointer& pointer) override {
    Strokes own = strokes();
    const std::vector<Vec2*> points = pointsOf(own);
    const auto near = std::ranges::find_if(points, [&](const Vec2* point) {
      return (view().toPane(*point) - pointer.at).norm() < reach_px;
    });
    if (near != points.end() && pointer.pane == Pane::photo && !isOutlining()) {
      dragged_ = near - points.begin();
    }
    return dragged_.has_value();
  }

  void move(const Pointer& pointer) override {
    if (Strokes own = strokes(); dragged_) {
      *pointsOf(own).at(*dragged_) = view().toContent(pointer.at);
      mode().draft = with(own);
    }
  }

  void release(const Pointer& pointer) override {
    Strokes own = strokes();
    if (const auto index = std::exchange(dragged_, std::nullopt)) {
      if (pointer.shift) {
        remove(own, pointsOf(own).at(*index));
      }
      set(own);
    }
  }

  void click(const Pointer& pointer) override {
    if (pointer.pane != Pane::photo || !workspace().photoIn(Pane::photo)) {
      fail("drop a photo here first, and trace it in the left pane");
    }
    Strokes own = strokes();
    if (isOutlining()) {
      mode().is_outlining = takes_keys_ = true;
      own.outline.push_back(view().toContent(pointer.at));
    } else if (!add(own, view().toContent(pointer.at))) {
      return;
    }
    set(own);
  }

  void key(const Key& key) override {
    Strokes own = strokes();
    if (key.kind == Key::Kind::backspace && !own.outline.empty()) {
      own.outline.pop_back();
    } else if (key.kind == Key::Kind::enter) {
      close(own);
      mode().is_outlining = takes_keys_ = false;
    }
    set(own);
  }

  bool isInGesture() const override { return takes_keys_ || dragged_; }

  void draw(Pane pane, const std::optional<Vec2>& hover, Overlay& overlay) const override {
    if (pane != Pane::photo) {
      return;
    }
    Strokes own = strokes();
    drawShape(own, overlay);
    for (const Vec2* point : pointsOf(own)) {
      overlay.dots.push_back({view().toPane(*point), colours::selected, 3.5});
    }
    overlay.loupe = isOutlining() || dragged_ ? hover : std::nullopt;
  }

 protected:
  virtual std::vector<Vec2*> pointsOf(Strokes& own) const = 0;
  /// Throws Error if the outline is not whole.
  virtual void close(Strokes& own) const = 0;
  /// A click once the outline is closed. False if it means nothing.
  virtual bool add(Strokes& /*own*/, const Vec2& /*pixel*/) const { return false; }
  virtual void remove(Strokes& /*own*/, const Vec2* /*point*/) const {}
  virtual void drawShape(const Strokes& own, Overlay& overlay) const = 0;

  Strokes strokes() const { return std::get<Strokes>(tracing().strokes); }
  TraceMode& mode() const { return Tool::workspace().template mode<TraceMode>(); }
  bool isOutlining() const { return mode().is_outlining || strokes().outline.empty(); }
  const PlaneView& view() const { return workspace().planeView(Pane::photo); }

  template <typename Shape>
  const Shape* shape() const {
    const workflows::Traced* result = shownResult(workspace(), document());
    return result != nullptr ? std::get_if<Shape>(&result->shape->form) : nullptr;
  }

  void addLine(Overlay& overlay, const Vec2& from, const Vec2& to, Colour colour,
               bool dashed = false) const {
    overlay.lines.push_back({{view().toPane(from), view().toPane(to)}, colour, 1.2, dashed});
  }

  void addLine(Overlay& overlay, const Camera& camera, const Vec3& from, const Vec3& to,
               Colour colour) const {
    const std::array ends{camera.project(from), camera.project(to)};
    if (ends[0] && ends[1]) {
      addLine(overlay, ends[0].value(), ends[1].value(), colour);
    }
  }

 private:
  Tracing tracing() const {
    return shownTracing(workspace(), document(), std::is_same_v<Strokes, HallStrokes>);
  }
  Tracing with(const Strokes& own) const { return {tracing().photo, own}; }
  void set(const Strokes& own) const { setTracing(session(), workspace(), with(own)); }

  bool takes_keys_ = false;
  std::optional<std::size_t> dragged_;
};

class HallTool : public TraceTool<HallStrokes> {
 public:
  using TraceTool::TraceTool;

  std::string hint(Pane /*pane*/) const override {
    const HallStrokes own = strokes();
    if (isOutlining() && own.tiers() > 0) {
      return "Press Enter, or go on with the left tip of the eaves below. If a side shows, first "
             "click the far tip of its lowest eaves.";
    }
    if (isOutlining()) {
      return fmt::format("Click {}.{}", own.nameOf(own.outline.size()),
                         own.outline.empty() ? "" : " Backspace takes one back.");
    }
    const std::optional<Band> band = mode().band;
    return band ? fmt::format("Click the line along the top of the {}.", band_names[*band])
                : "Click the front columns of one half. Drag any point to move it; Shift-click "
                  "removes a column or a band.";
  }

 private:
  std::vector<Vec2*> pointsOf(HallStrokes& own) const override {
    std::vector<Vec2*> points;
    for (Polyline* line : {&own.outline, &own.columns}) {
      std::ranges::transform(*line, std::back_inserter(points), [](Vec2& at) { return &at; });
    }
    std::ranges::transform(own.bands, std::back_inserter(points),
                           [](auto& band) { return &band.second; });
    if (own.far_corner) {
      points.push_back(&*own.far_corner);
    }
    return points;
  }

  void close(HallStrokes& own) const override {
    HallStrokes shorter = own;
    shorter.outline.resize(std::max<std::size_t>(own.outline.size(), 1) - 1);
    if (shorter.tiers() > 0) {
      shorter.far_corner = own.outline.back();
      own = shorter;
    } else if (own.tiers() == 0) {
      fail("the outline is not whole yet; click {}", own.nameOf(own.outline.size()));
    }
  }

  bool add(HallStrokes& own, const Vec2& pixel) const override {
    const std::optional<Band> band = std::exchange(mode().band, std::nullopt);
    if (!band) {
      own.columns.push_back(pixel);
      return true;
    }
    Vec2& picked = own.bands[*band] = pixel;
    double nearest = reach_px / view().zoom();
    const workflows::Traced* result = shownResult(workspace(), document());
    for (const Segment2& line :
         result != nullptr ? result->shape->band_lines : std::vector<Segment2>()) {
      const Vec2 across = (line.to - line.from).unitOrthogonal();
      if (const double away = across.dot(line.from - pixel); std::abs(away) < nearest) {
        nearest = std::abs(away);
        picked = pixel + away * across;
      }
    }
    return true;
  }

  void remove(HallStrokes& own, const Vec2* point) const override {
    const Vec2 at = *point;
    std::erase(own.columns, at);
    std::erase_if(own.bands, [&](const auto& band) { return band.second == at; });
    own.far_corner = own.far_corner == at ? std::nullopt : own.far_corner;
  }

  /// The rest of the eaves and walls, as soon as the clicks tell them.
  void drawGuess(const HallStrokes& own, Overlay& overlay) const {
    if (own.tiers() > 0 && std::exchange(guessed_from_, own) != own) {
      const Lens& lens =
          document().lenses[document().photos[workspace().photoIn(Pane::photo).value()].lens].lens;
      try {
        guess_ = stripes::surveyHall(own, {Vec2(lens.width, lens.height)});
      } catch (const Error&) {
        guess_.reset();
      }
    }
    if (!guess_ || own.outline.size() < guessed_from_.outline.size()) {
      return;
    }
    for (const stripes::HallTier& tier : guess_->tiers) {
      const Eigen::AngleAxisd turn(radians(360.0 / guess_->sides), Vec3::UnitZ());
      Vec3 tip = guess_->tipOf(tier, 1);
      for (int side = 0; side < guess_->sides; ++side) {
        const Vec3 mirror = side % 2 == 0 ? Vec3(1, -1, 1) : Vec3(-1, 1, 1);
        const Vec3 next = guess_->sides == 4 ? Vec3(tip.cwiseProduct(mirror)) : Vec3(turn * tip);
        addLine(overlay, guess_->camera, std::exchange(tip, next), next, colours::wire);
      }
    }
  }

  void drawShape(const HallStrokes& own, Overlay& overlay) const override {
    const std::size_t first = own.crownClicks() % 2;
    for (std::size_t i = 1; i < own.outline.size(); ++i) {
      addLine(overlay, own.outline[i < 2 ? 0 : i - 2], own.outline[i], colours::selected);
      if (i % 2 != first) {
        addLine(overlay, own.outline[i - 1], own.outline[i], colours::selected);
      }
    }
    const auto* hall = shape<stripes::Hall>();
    if (hall == nullptr) {
      drawGuess(own, overlay);
      return;
    }
    for (const double x : hall->columns) {
      addLine(overlay, hall->camera, {x, -hall->half_depth, hall->tiers[0].foot_z},
              {x, -hall->half_depth, hall->tiers[0].room_top_z}, colours::good);
    }
    if (mode().band) {
      for (const Segment2& line : shownResult(workspace(), document())->shape->band_lines) {
        addLine(overlay, line.from, line.to, colours::hover, true);
      }
    }
  }

  mutable HallStrokes guessed_from_;
  mutable std::optional<stripes::Hall> guess_;
};

class CurvedTool : public TraceTool<CurvedStrokes> {
 public:
  using TraceTool::TraceTool;

  std::string hint(Pane /*pane*/) const override {
    if (!isOutlining()) {
      return "Drag a corner to move it. Set depth, bend and bow under Parameters.";
    }
    return strokes().outline.size() < 3
               ? "Click round the facade's floors, corner by corner."
               : "Press Enter to find the facade, or click more corners. Backspace takes one back.";
  }

 private:
  std::vector<Vec2*> pointsOf(CurvedStrokes& own) const override {
    std::vector<Vec2*> points(own.outline.size());
    std::ranges::transform(own.outline, points.begin(), [](Vec2& at) { return &at; });
    return points;
  }

  void close(CurvedStrokes& own) const override {
    if (own.outline.size() < 3) {
      fail("an outline needs at least 3 corners");
    }
  }

  void drawShape(const CurvedStrokes& own, Overlay& overlay) const override {
    for (std::size_t i = 0; i < own.outline.size(); ++i) {
      addLine(overlay, own.outline[i], own.outline[(i + 1) % own.outline.size()],
              colours::selected);
    }
    const auto* facade = shape<stripes::CurvedFacade>();
    for (std::size_t i = 2; facade != nullptr && i < facade->plan.size(); i += 2) {
      for (const double z : facade->levels) {
        const auto at = [&](std::size_t step) {
          return Vec3(facade->plan[step].x(), facade->plan[step].y(), z);
        };
        addLine(overlay, facade->camera, at(i - 2), at(i), colours::good);
      }
    }
  }
};

}  // namespace

ToolFactory hallTool() {
  return toolFactory<HallTool>();
}

ToolFactory curvedTool() {
  return toolFactory<CurvedTool>();
}

}  // namespace mullion::editor
